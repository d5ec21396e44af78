#pragma once

#include <limits>
#include <vector>

#include "algorithms/core/problem.hpp"
#include "algorithms/fair_allocation/instance.hpp"

namespace fairgrid::fair_allocation {

/// The lowest score, or the total benefit.
enum class Goal { fairness, efficiency };

/// The LP's dual. Once a unit of benefit and a unit of work have a price on each machine, every
/// job simply goes where it gains most, and any prices that are not negative give a valid bound.
struct MachineDuals {
  /// All 1 for efficiency.
  std::vector<double> benefit;
  std::vector<double> work;

  [[nodiscard]] double gain(const Instance& instance, int machine, int job) const {
    return benefit[machine] * instance.benefit(machine, job) -
           work[machine] * instance.workload(machine, job);
  }
};

/// The solution of the Lagrangian subproblem at some prices.
struct Subproblem {
  /// For each job, the machine where it gains most, or no_machine if it gains nowhere; and that
  /// gain.
  std::vector<int> choices;
  std::vector<double> gains;
  /// Infinite if the prices say nothing, or after a stop.
  double bound = std::numeric_limits<double>::infinity();
};

/// What the dual's value is divided by, since for fairness only the prices' ratios matter.
double weight_of(const Instance& instance, Goal goal, const MachineDuals& prices);

Subproblem solve_subproblem(const Instance& instance, Goal goal, const MachineDuals& prices,
                            Stop stop);

/// Nearly optimal prices, by quasi-Newton steps. Every machine must have some benefit for fairness.
MachineDuals estimate_prices(const Instance& instance, Goal goal, Stop stop);

}  // namespace fairgrid::fair_allocation
