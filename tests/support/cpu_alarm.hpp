#pragma once

#include <pthread.h>

#include <chrono>
#include <condition_variable>
#include <ctime>
#include <mutex>
#include <thread>

#include "algorithms/core/budget.hpp"

namespace fairgrid::testing {

/// Requests a stop once the calling thread has used so much CPU time, however busy the machine is.
class CpuAlarm {
 public:
  explicit CpuAlarm(double seconds) {
    clockid_t clock{};
    pthread_getcpuclockid(pthread_self(), &clock);
    timer_ = std::jthread([this, clock, end = read(clock) + seconds](const std::stop_token& ended) {
      std::mutex mutex;
      std::unique_lock lock(mutex);
      while (!ended.stop_requested() && read(clock) < end) {
        const std::chrono::duration<double> left(std::max(end - read(clock), 1e-3));
        std::condition_variable_any().wait_for(lock, ended, left, [] { return false; });
      }
      rung_ = true;
    });
  }

  [[nodiscard]] Stop stop() const { return Stop(rung_); }

 private:
  static double read(clockid_t clock) {
    timespec time{};
    clock_gettime(clock, &time);
    return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
  }

  std::atomic<bool> rung_ = false;
  std::jthread timer_;
};

}  // namespace fairgrid::testing
