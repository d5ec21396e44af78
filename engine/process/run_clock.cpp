#include "engine/process/run_clock.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/process/signals.hpp"

namespace fairgrid {
namespace {

/// A suspension is measured to within a tick.
constexpr std::int64_t tick_nanoseconds = 20'000'000;
/// A busy host delays a tick too, so a short gap counts only if SIGCONT ended it.
constexpr std::int64_t short_gap = 2 * tick_nanoseconds;
/// A frozen cgroup thaws with no signal.
constexpr std::int64_t long_gap = 2'000'000'000;

}  // namespace

RunClock& RunClock::instance() {
  static RunClock clock;
  return clock;
}

RunClock::RunClock() : last_seen_(monotonic_nanoseconds()) {
  // Blocked, it still continues the process, and stays pending as the evidence.
  const sigset_t continued = signal_set({SIGCONT});
  ::pthread_sigmask(SIG_BLOCK, &continued, nullptr);
  ticker_ = std::jthread([this](const std::stop_token& ended) { tick_until(ended); });
}

std::int64_t RunClock::advance() {
  const std::int64_t now = monotonic_nanoseconds();
  const std::int64_t gap = now - std::exchange(last_seen_, now);
  if (gap > short_gap && (take_pending(signal_set({SIGCONT})) != 0 || gap > long_gap)) {
    suspended_ += gap - tick_nanoseconds / 2;
  }
  return now - suspended_;
}

void RunClock::tick_until(const std::stop_token& ended) {
  block_all_signals();
  std::unique_lock lock(mutex_);
  while (!ended.stop_requested()) {
    const std::int64_t now = advance();
    if (reading_) {
      reading_->suspended_nanoseconds = suspended_;
      reading_->now_nanoseconds = now;
    }
    if (now >= deadline_) {
      set_stop(true);
      deadline_ = INT64_MAX;
    }
    next_tick_ = std::min(now + tick_nanoseconds, deadline_);
    wake_.wait_for(lock, ended, std::chrono::nanoseconds(next_tick_ - now),
                   [&] { return deadline_ < next_tick_; });
  }
}

std::int64_t RunClock::now_nanoseconds() {
  const std::lock_guard lock(mutex_);
  return advance();
}

double RunClock::seconds_since(std::int64_t nanoseconds) {
  return 1e-9 * static_cast<double>(now_nanoseconds() - nanoseconds);
}

std::int64_t RunClock::suspended_nanoseconds() {
  const std::lock_guard lock(mutex_);
  advance();
  return suspended_;
}

Stop RunClock::stop_after(std::optional<double> seconds, std::int64_t start) {
  const std::lock_guard lock(mutex_);
  deadline_ = seconds ? start + std::llround(*seconds * 1e9) : INT64_MAX;
  if (deadline_ < next_tick_) wake_.notify_one();
  return set_stop(false);
}

void RunClock::publish_to(std::shared_ptr<ClockReading> reading) {
  const std::lock_guard lock(mutex_);
  reading_ = std::move(reading);
}

}  // namespace fairgrid
