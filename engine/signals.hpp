#pragma once

#include <array>
#include <csignal>
#include <cstdint>
#include <optional>

#include "algorithms/core/budget.hpp"

namespace fairgrid {

inline constexpr std::array stop_signals{SIGINT, SIGTERM, SIGUSR1};

/// From now on those signals raise the returned stop, instead of ending the process.
Stop catch_stop_signals();

/// Raises the same stop after a while, if ever, and lowers it until then.
Stop stop_after(std::optional<double> seconds);

/// The same clock in every process of a host.
std::int64_t monotonic_nanoseconds();
double seconds_since(std::int64_t nanoseconds);
double process_cpu_seconds();

}  // namespace fairgrid
