#pragma once

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <optional>
#include <thread>

#include "algorithms/core/budget.hpp"

namespace fairgrid {

/// The clock as its last tick found it, for another process to read.
struct ClockReading {
  std::atomic<std::int64_t> now_nanoseconds = 0;
  std::atomic<std::int64_t> suspended_nanoseconds = 0;
  std::atomic<double> cpu_seconds = 0;
};

/// The clock that times runs: the wall clock, less the time that this process was suspended.
/// No signal tells a process how long that was, so a thread ticks, and a gap in its ticks counts.
class RunClock {
 public:
  /// The process's one clock. The first call starts its thread.
  static RunClock& instance();

  std::int64_t now_nanoseconds();
  double seconds_since(std::int64_t nanoseconds);
  std::int64_t suspended_nanoseconds();

  /// Lowers the process's stop, and raises it that long after the clock read `start`, if ever.
  /// It is raised too once the process's CPU time has reached `cpu_deadline`.
  Stop stop_after(std::optional<double> seconds, std::int64_t start,
                  std::optional<double> cpu_deadline = {});

  /// The reading must outlive the clock's thread.
  void publish_to(std::shared_ptr<ClockReading> reading);

 private:
  RunClock();
  std::int64_t advance();
  void set_due(std::int64_t now, double cpu_seconds);
  void tick_until(const std::stop_token& ended);

  std::mutex mutex_;
  std::condition_variable_any wake_;
  std::int64_t last_seen_;
  std::int64_t suspended_ = 0;
  std::int64_t deadline_ = INT64_MAX;
  std::optional<double> cpu_deadline_;
  /// The earliest moment at which either deadline may have come.
  std::int64_t due_ = INT64_MAX;
  std::int64_t next_tick_ = 0;
  std::shared_ptr<ClockReading> reading_;
  std::jthread ticker_;
};

}  // namespace fairgrid
