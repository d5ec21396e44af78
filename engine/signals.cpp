#include "engine/signals.hpp"

#include <sys/time.h>

#include <cmath>
#include <ctime>

namespace fairgrid {
namespace {

std::atomic<bool> raised = false;
std::atomic<std::int64_t> deadline = INT64_MAX;

std::int64_t read_clock(clockid_t clock) {
  timespec time{};
  clock_gettime(clock, &time);
  return time.tv_sec * 1'000'000'000 + time.tv_nsec;
}

void on_signal(int number) {
  // An alarm may be left over from an earlier run.
  if (number != SIGALRM || monotonic_nanoseconds() >= deadline) raised = true;
}

bool catch_signal(int number) {
  struct sigaction action {};
  action.sa_handler = on_signal;
  action.sa_flags = SA_RESTART;
  return sigaction(number, &action, nullptr) == 0;
}

}  // namespace

Stop catch_stop_signals() {
  for (const int number : stop_signals) catch_signal(number);
  return Stop(raised);
}

Stop stop_after(std::optional<double> seconds) {
  [[maybe_unused]] static const bool catching = catch_signal(SIGALRM);
  const std::int64_t microseconds = std::llround(seconds.value_or(0) * 1e6);
  deadline = seconds ? monotonic_nanoseconds() + 1000 * microseconds : INT64_MAX;
  raised = false;
  if (seconds) {
    const itimerval timer{
        .it_value = {(microseconds + 1) / 1'000'000, (microseconds + 1) % 1'000'000}};
    setitimer(ITIMER_REAL, &timer, nullptr);
  }
  return Stop(raised);
}

std::int64_t monotonic_nanoseconds() { return read_clock(CLOCK_MONOTONIC); }

double seconds_since(std::int64_t nanoseconds) {
  return 1e-9 * static_cast<double>(monotonic_nanoseconds() - nanoseconds);
}

double process_cpu_seconds() {
  return 1e-9 * static_cast<double>(read_clock(CLOCK_PROCESS_CPUTIME_ID));
}

}  // namespace fairgrid
