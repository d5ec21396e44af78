// A slow and obvious model of the problem, and small instances to hold against it.
#pragma once

#include <algorithm>
#include <cmath>

#include "algorithms/fair_allocation/problem.hpp"
#include "tests/algorithms/fair_allocation/scenarios.hpp"
#include "tests/support/solve.hpp"

namespace fairgrid::fair_allocation {

using testing::Solved;

inline Solved solve(std::string_view algorithm, const Instance& instance,
                    const Settings& settings = {}, Stop stop = {}) {
  static const Problem described = problem();
  validate(instance);
  return testing::solve(described, algorithm, instance, settings, 1, stop);
}

inline bool within(double load, double capacity) {
  return load <= capacity * (1 + capacity_tolerance);
}

/// The optimum, by trying every set of jobs on each machine in turn.
inline double enumerate(const Instance& instance) {
  const unsigned sets = 1U << instance.jobs();
  std::vector<double> best(sets, 1e300);
  for (int machine = 0; machine < instance.machines(); ++machine) {
    const double capacity = instance.capacities[machine];
    std::vector<double> next(sets);
    for (unsigned own = 0; own < sets; ++own) {
      double load = 0;
      double benefit = 0;
      for (int job = 0; job < instance.jobs(); ++job) {
        load += (own >> job & 1) * instance.workload(machine, job);
        benefit += (own >> job & 1) * instance.benefit(machine, job);
      }
      if (!within(load, capacity)) continue;
      for (unsigned all = own; all < sets; all = (all + 1) | own) {
        next[all] = std::max(next[all], std::min(benefit / capacity, best[all ^ own]));
      }
    }
    best = std::move(next);
  }
  return best.back();
}

/// By turns: the thesis's scenarios; small whole numbers, with ties and zeros; tenths, with exact
/// fits; whole numbers near 10^9; and numbers of all magnitudes.
inline Instance small_instance(std::uint64_t seed, int largest_n = 10) {
  Random random(seed);
  const int machines = 1 + random.below(4);
  const int jobs = 1 + random.below(largest_n);
  if (seed % 5 == 0) return draw(machines, jobs, scenarios("LXARP")[random.below(40)], random);
  const auto number = [&]() -> double {
    if (seed % 5 == 1) return random.below(6);
    if (seed % 5 == 2) return (1 + random.below(9)) / 10.0;
    if (seed % 5 == 3) return 1e9 + random.below(10);
    return std::ldexp(random.real(1, 2), random.below(40) - 20);
  };
  const auto values = [&] {
    JobValues drawn{std::vector(random.chance(0.5) ? 1 : machines, std::vector<double>(jobs))};
    for (auto& row : drawn.rows) std::ranges::generate(row, number);
    return drawn;
  };
  Instance instance{std::vector<double>(machines), values(), values()};
  for (double& capacity : instance.capacities) {
    for (int terms = 1 + random.below(4); terms > 0 || capacity == 0; --terms) capacity += number();
  }
  if (random.chance(0.4)) instance.capacities.assign(machines, double{instance.capacities[0]});
  return instance;
}

}  // namespace fairgrid::fair_allocation
