// Small instances on which floating point goes wrong, and the trial of an algorithm on Cbc against
// the optimum that `auto` proves. The tests take a slice, and bench_mip_soundness the whole sweep.
#pragma once

#include <algorithm>
#include <any>
#include <array>
#include <cstdint>
#include <vector>

#include "algorithms/fair_allocation/instance.hpp"
#include "algorithms/fair_allocation/problem.hpp"
#include "algorithms/fair_sequences/instance.hpp"
#include "algorithms/fair_sequences/problem.hpp"
#include "algorithms/machine_covering/instance.hpp"
#include "algorithms/machine_covering/problem.hpp"
#include "algorithms/unrelated_machines/instance.hpp"
#include "algorithms/unrelated_machines/problem.hpp"
#include "tests/support/solve.hpp"

namespace fairgrid::testing {

enum class Family { uniform, small, near_ties, wide, zeros, equal, large, count };

/// Whole numbers of one family, which is drawn too.
inline std::vector<std::int64_t> awkward_numbers(std::int64_t count, Random& random) {
  const auto family = static_cast<Family>(random.below(static_cast<int>(Family::count)));
  const std::int64_t step = random.between(1, std::int64_t{1} << random.between(4, 26));
  const std::array kinds{random.between(1, 400), random.between(1, 400), random.between(1, 400)};
  const auto draw = [&]() -> std::int64_t {
    switch (family) {
      case Family::small:
        return random.between(1, 6);
      case Family::near_ties: {
        const std::int64_t steps = random.between(1, 4);
        return step * steps + random.between(0, 3);
      }
      case Family::wide:
        return random.between(1, std::int64_t{1} << random.between(0, 30));
      case Family::zeros:
        return random.below(3) == 0 ? 0 : random.between(1, 70);
      case Family::equal:
        return kinds[random.below(kinds.size())];
      case Family::large:
        return random.between(1, step);
      default:
        return random.between(1, 100);
    }
  };
  std::vector<std::int64_t> numbers(count);
  for (std::int64_t& number : numbers) number = draw();
  return numbers;
}

inline std::any awkward_covering(Random& random) {
  const auto machines = static_cast<int>(random.between(2, 3));
  return machine_covering::Instance{machines, awkward_numbers(random.between(4, 6), random)};
}

inline std::any awkward_unrelated(Random& random) {
  const auto machines = static_cast<int>(random.between(2, 4));
  const auto jobs = random.between(3, 8);
  unrelated_machines::Instance instance{machines, awkward_numbers(jobs * machines, random)};
  if (random.below(4) == 0) {
    for (int job = 0; job < jobs; ++job) {
      instance.times[job * machines + random.below(machines)] = unrelated_machines::forbidden;
    }
  }
  return instance;
}

inline std::any awkward_allocation(Random& random) {
  const auto machines = random.between(2, 4);
  const auto jobs = random.between(machines + 1, 7);
  const auto draw_values = [&] {
    fair_allocation::JobValues values;
    const double divisor = random.below(3) == 0 ? 100 : 1;
    values.rows.resize(random.below(2) == 0 ? 1 : machines);
    const auto numbers = awkward_numbers(jobs * std::ssize(values.rows), random);
    for (int index = 0; index < std::ssize(numbers); ++index) {
      values.rows[index / jobs].push_back(static_cast<double>(numbers[index]) / divisor);
    }
    return values;
  };
  fair_allocation::Instance instance{.workloads = draw_values(), .benefits = draw_values()};
  // A capacity is the sum of some workloads, so that sets of jobs fit exactly or just fail to.
  const bool alike = instance.workloads.shared() && random.below(2) == 0;
  for (int machine = 0; machine < machines; ++machine) {
    double capacity = 0;
    for (const double workload : instance.workloads.on(machine)) {
      if (random.below(5) < 2) capacity += workload;
    }
    instance.capacities.push_back(alike && machine > 0 ? instance.capacities[0]
                                                       : std::max(capacity, 0.01));
  }
  return instance;
}

inline std::any awkward_sequences(Random& random) {
  fair_sequences::Instance instance{awkward_numbers(random.between(2, 6), random)};
  for (auto& priority : instance.priorities) priority = std::max<std::int64_t>(priority, 1);
  instance.max_length = instance.symbols() + static_cast<int>(random.between(0, 10));
  return instance;
}

struct CbcAlgorithm {
  Problem problem;
  const char* name;
  std::any (*draw)(Random&);
};

inline std::vector<CbcAlgorithm> cbc_algorithms() {
  return {{machine_covering::problem(), "mip", awkward_covering},
          {unrelated_machines::problem(), "mip", awkward_unrelated},
          {unrelated_machines::problem(), "land-doig", awkward_unrelated},
          {fair_allocation::problem(), "mip", awkward_allocation},
          {fair_sequences::problem(), "mip", awkward_sequences}};
}

enum class Finding { proven, unproven, false_bound, no_reference, count };

inline Finding hold_against_auto(const CbcAlgorithm& algorithm, std::uint64_t seed) {
  Random random(seed);
  const std::any instance = algorithm.draw(random);
  const Solved reference = solve(algorithm.problem, "auto", instance);
  if (!reference.optimal) return Finding::no_reference;
  const Solved solved = solve(algorithm.problem, algorithm.name, instance);
  try {
    judge(algorithm.problem, instance, {reference.solution, solved.bound}, std::nullopt);
  } catch (const InvalidAnswer&) {
    return Finding::false_bound;
  }
  return solved.optimal ? Finding::proven : Finding::unproven;
}

}  // namespace fairgrid::testing
