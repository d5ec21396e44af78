// Runs an algorithm as the engine does, for tests and benchmarks.
#pragma once

#include <chrono>
#include <condition_variable>
#include <ctime>
#include <mutex>
#include <thread>

#include "algorithms/core/names.hpp"
#include "algorithms/core/verdict.hpp"

namespace fairgrid::testing {

/// Requests a stop after a while.
class Alarm {
 public:
  explicit Alarm(double seconds)
      : timer_([this, seconds](const std::stop_token& cancelled) {
          std::mutex mutex;
          std::unique_lock lock(mutex);
          std::condition_variable_any().wait_for(
              lock, cancelled, std::chrono::duration<double>(seconds), [] { return false; });
          rung_ = true;
        }) {}

  [[nodiscard]] Stop stop() const { return Stop(rung_); }

 private:
  std::atomic<bool> rung_ = false;
  std::jthread timer_;
};

/// A stop that was requested before the run began.
inline Stop stopped() {
  static const std::atomic<bool> flag = true;
  return Stop(flag);
}

inline double cpu_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

struct Solved : Verdict {
  std::optional<Solution> solution;
  double cpu_seconds = 0;
};

/// Throws InvalidAnswer if the check refuses the answer.
inline Solved solve(const Problem& problem, std::string_view algorithm, const std::any& instance,
                    const Settings& settings = {}, std::uint64_t seed = 1, Stop stop = {}) {
  const Algorithm& chosen = find_named(problem.algorithms, algorithm, "algorithm");
  Run run{resolve(chosen.parameters, settings), Random(seed), stop};
  const double start = cpu_seconds();
  Answer answer = chosen.solve(instance, run);
  const double seconds = cpu_seconds() - start;
  return {judge(problem, instance, answer, instance_bound(problem, instance)),
          std::move(answer.solution), seconds};
}

}  // namespace fairgrid::testing
