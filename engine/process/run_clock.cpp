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

void RunClock::set_due(std::int64_t now, double cpu_seconds) {
  constexpr std::int64_t least_wait = 200'000;
  due_ = deadline_;
  if (!cpu_deadline_) return;
  const std::int64_t left = std::llround((*cpu_deadline_ - cpu_seconds) * 1e9);
  due_ = std::min(due_, now + (left <= 0 ? 0 : std::max(left, least_wait)));
}

void RunClock::tick_until(const std::stop_token& ended) {
  block_all_signals();
  std::unique_lock lock(mutex_);
  while (!ended.stop_requested()) {
    const std::int64_t now = advance();
    const double cpu_seconds = process_cpu_seconds();
    if (reading_) {
      reading_->cpu_seconds = cpu_seconds;
      reading_->suspended_nanoseconds = suspended_;
      reading_->now_nanoseconds = now;
    }
    set_due(now, cpu_seconds);
    if (now >= due_) {
      set_stop(true);
      due_ = deadline_ = INT64_MAX;
      cpu_deadline_.reset();
    }
    next_tick_ = std::min(now + tick_nanoseconds, due_);
    wake_.wait_for(lock, ended, std::chrono::nanoseconds(next_tick_ - now),
                   [&] { return due_ < next_tick_; });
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

Stop RunClock::stop_after(std::optional<double> seconds, std::int64_t start,
                          std::optional<double> cpu_deadline) {
  const std::lock_guard lock(mutex_);
  deadline_ = seconds ? start + std::llround(*seconds * 1e9) : INT64_MAX;
  cpu_deadline_ = cpu_deadline;
  set_due(start, cpu_deadline ? process_cpu_seconds() : 0);
  if (due_ < next_tick_) wake_.notify_one();
  return set_stop(false);
}

void RunClock::publish_to(std::shared_ptr<ClockReading> reading) {
  const std::lock_guard lock(mutex_);
  reading_ = std::move(reading);
}

}  // namespace fairgrid
