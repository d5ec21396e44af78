// The thesis's LP relaxations, whole, as one would hand them to Clp.
#pragma once

#include "algorithms/fair_allocation/lp/prices.hpp"
#include "algorithms/linear/linear_model.hpp"

namespace fairgrid::fair_allocation {

inline double full_lp_value(const Instance& instance, Goal goal) {
  const bool fairness = goal == Goal::fairness;
  LinearModel model{.sense = Sense::maximise};
  model.constraints.resize(instance.jobs(), {.highest = 1});
  // Clp's tolerances are absolute, so a large objective makes them small.
  const double weight = fairness ? 1e4 : 1;
  const int lowest = model.add_variable({.cost = fairness ? weight : 0});
  for (int machine = 0; machine < instance.machines(); ++machine) {
    LinearModel::Constraint load{.highest = instance.capacities[machine]};
    LinearModel::Constraint score{.terms = {{lowest, -instance.capacities[machine]}}, .lowest = 0};
    for (int job = 0; job < instance.jobs(); ++job) {
      const double benefit = instance.benefit(machine, job);
      const int share = model.add_variable({.highest = 1, .cost = fairness ? 0 : benefit});
      model.constraints[job].terms.push_back({share, 1});
      load.terms.push_back({share, instance.workload(machine, job)});
      score.terms.push_back({share, benefit});
    }
    model.add_constraint(std::move(load));
    if (fairness) model.add_constraint(std::move(score));
  }
  LinearProgram program(model);
  if (program.solve() != SolveStatus::optimal) throw std::runtime_error("Clp did not finish");
  return program.objective() / weight;
}

}  // namespace fairgrid::fair_allocation
