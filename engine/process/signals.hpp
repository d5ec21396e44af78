#pragma once

#include <csignal>
#include <cstdint>
#include <string>

#include "algorithms/core/budget.hpp"

namespace fairgrid {

sigset_t signal_set(std::initializer_list<int> signals);
/// INT, TERM and USR1.
sigset_t stop_signals();
/// In this thread.
void block_all_signals();
/// Takes one of these blocked signals off the pending ones, and returns it; 0 if none is pending.
int take_pending(const sigset_t& signals);

/// The process has one stop.
Stop set_stop(bool raised);
/// From now on the stop signals raise it, instead of ending the process.
Stop catch_stop_signals();
/// Whether one of those has come.
bool was_interrupted();
/// Raises the stop after this long on the wall clock.
void set_stop_alarm(double seconds);

/// From now on a crash prints this line, and ends the process with this status.
void report_crashes(std::string line, int status);

/// If the process is still there after this long, it prints the line and ends with the status.
void end_anyway_after(unsigned seconds, std::string line, int status);

/// The same clock in every process of a host.
std::int64_t monotonic_nanoseconds();
double seconds_since(std::int64_t nanoseconds);
double process_cpu_seconds();

}  // namespace fairgrid
