// The thesis's integer program (3.1) on Cbc. Cbc's tolerances are far coarser than ours, so its
// model is a well-scaled relaxation, its solution is repaired and its bound is given a margin.
#include "algorithms/core/linear_model.hpp"
#include "algorithms/fair_allocation/accounts.hpp"
#include "algorithms/fair_allocation/bounds.hpp"
#include "algorithms/fair_allocation/problem.hpp"

namespace fairgrid::fair_allocation {
namespace {

/// Shares of a capacity, or of the LP bound, below which Cbc is not trusted.
constexpr double smallest_coefficient = 1e-6;
constexpr double bound_margin = 1e-5;
/// Cbc ignores improvements below 1e-5, whatever the objective's size.
constexpr double score_weight = 1e3;

struct Formulation {
  LinearModel model{.sense = Sense::maximise};
  /// The machine and job of each binary; the lowest score follows them.
  std::vector<std::pair<int, int>> pairs;
};

Formulation formulate(const Instance& instance, double bound, Stop stop) {
  Formulation formulation;
  auto& [model, pairs] = formulation;
  model.constraints.resize(instance.jobs(), {.highest = 1});
  std::vector<int> score_rows;
  for (int machine = 0; machine < instance.machines() && !stop.requested(); ++machine) {
    const double capacity = instance.capacities[machine];
    const Capacity rule(capacity);
    LinearModel::Constraint load{.highest = 1 + capacity_tolerance};
    LinearModel::Constraint score{.lowest = 0};
    for (int job = 0; job < instance.jobs(); ++job) {
      if (!rule.holds(instance.workload(machine, job))) continue;
      const int chosen = model.add_binary();
      pairs.emplace_back(machine, job);
      model.constraints[job].terms.push_back({chosen, 1});
      const double work = instance.workload(machine, job) / capacity;
      if (work >= smallest_coefficient) load.terms.push_back({chosen, work});
      const double gain = instance.benefit(machine, job) / capacity / bound;
      if (gain > 0) score.terms.push_back({chosen, std::clamp(gain, smallest_coefficient, 1.0)});
    }
    model.add_constraint(std::move(load));
    score_rows.push_back(model.add_constraint(std::move(score)));
  }
  const int lowest = model.add_variable({.highest = 1, .cost = score_weight});
  for (const int row : score_rows) model.constraints[row].terms.push_back({lowest, -1});
  return formulation;
}

/// Cbc's assignment, without any job that fits only within Cbc's tolerance.
Solution assignment_of(const Instance& instance, const Formulation& formulation,
                       const std::vector<double>& values) {
  Solution machine_of(instance.jobs(), unassigned);
  Accounts accounts(instance);
  for (std::size_t column = 0; column + 1 < values.size(); ++column) {
    const auto [machine, job] = formulation.pairs[column];
    if (values[column] < 0.5 || !accounts.fits(machine, job)) continue;
    machine_of[job] = machine;
    accounts.add(machine, job);
  }
  return machine_of;
}

Answer solve_with_cbc(const Instance& instance, Run& run) {
  Budget budget(Budget::unlimited, run.stop);
  double bound = score_bound(instance, budget);
  Formulation formulation;
  MipResult result;
  if (bound > 0) formulation = formulate(instance, bound, run.stop);
  if (bound > 0 && !run.stop.requested()) {
    result = solve_mip(formulation.model,
                       {.stop = run.stop, .node_limit = run.settings.integer("nodes")});
  }
  Solution machine_of = assignment_of(instance, formulation, result.values);
  if (result.bound) {
    const double claimed = (*result.bound / score_weight + bound_margin) * bound;
    if (claimed >= lowest_score(instance, machine_of)) {
      bound = std::min(bound, attainable_score(instance, claimed));
    }
  }
  return {std::move(machine_of), bound, {{"nodes", static_cast<double>(result.nodes)}}};
}

}  // namespace

Algorithm mip() {
  return {.name = "mip",
          .summary = "the integer program on Cbc",
          .parameters = {Parameter::integer("nodes", "the most branch-and-bound nodes", 0,
                                            Budget::unlimited, Budget::unlimited)},
          .metrics = {{"nodes", "branch-and-bound nodes"}},
          .solve = solve_with_cbc};
}

}  // namespace fairgrid::fair_allocation
