// Runs an algorithm as the engine does, for tests and benchmarks.
#pragma once

#include <ctime>

#include "algorithms/core/deadline.hpp"
#include "algorithms/core/names.hpp"
#include "algorithms/core/solve.hpp"

namespace fairgrid::testing {

/// A stop that was requested before the run began.
inline Stop stopped() {
  static const std::atomic<bool> flag = true;
  return Stop(flag);
}

inline double cpu_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

struct Solved : SolveResult {
  double cpu_seconds = 0;
};

/// Throws InvalidAnswer if the check refuses the answer.
inline Solved solve(const Problem& problem, std::string_view algorithm, const std::any& instance,
                    const Settings& settings = {}, std::uint64_t seed = 1, Stop stop = {}) {
  SolveOptions options{.algorithm = std::string(algorithm),
                       .settings = settings,
                       .seed = seed,
                       .known_bound = instance_bound(problem, instance)};
  double seconds = -cpu_seconds();
  options.on_answer = [&](const Answer&) { seconds += cpu_seconds(); };
  return {fairgrid::solve(problem, instance, options, stop), seconds};
}

}  // namespace fairgrid::testing
