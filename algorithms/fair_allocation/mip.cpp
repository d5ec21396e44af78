// The thesis's integer program (3.1) on Cbc. Cbc's tolerances are far coarser than ours, so its
// model is a well-scaled relaxation, its solution is repaired and its bound is given a margin.
#include <algorithm>

#include "algorithms/fair_allocation/bounds.hpp"
#include "algorithms/fair_allocation/lp/sifting.hpp"
#include "algorithms/fair_allocation/machine_loads.hpp"
#include "algorithms/fair_allocation/problem.hpp"
#include "algorithms/linear/linear_model.hpp"
#include "algorithms/linear/mip_algorithm.hpp"

namespace fairgrid::fair_allocation {
namespace {

/// Shares of a capacity, or of the LP bound, below which Cbc is not trusted.
constexpr double smallest_coefficient = 1e-6;
constexpr double bound_margin = 1e-5;
/// Cbc ignores improvements below 1e-5, whatever the objective's size.
constexpr double score_weight = 1e3;
constexpr int most_attempts = 10;

struct Formulation {
  LinearModel model{.sense = Sense::maximise};
  /// The machine and job of each binary; the lowest score follows them.
  std::vector<std::pair<int, int>> pairs;
};

/// A pair that fits stands in three rows: its job's, its machine's load and its machine's score.
std::int64_t coefficients_of(const Instance& instance) {
  std::int64_t pairs = 0;
  for (int machine = 0; machine < instance.machines(); ++machine) {
    const Capacity rule(instance.capacities[machine]);
    pairs += std::ranges::count_if(instance.workloads.on(machine),
                                   [&](double workload) { return rule.holds(workload); });
  }
  return 3 * pairs;
}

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

/// Cbc's assignment, without any job that fits only within Cbc's tolerance. The model gains a row
/// against each set of jobs that did not fit.
Solution repair(const Instance& instance, Formulation& formulation,
                std::span<const double> values) {
  Solution machine_of(instance.jobs(), no_machine);
  MachineLoads loads(instance);
  std::vector<std::vector<Term>> held(instance.machines());
  for (int column = 0; column + 1 < std::ssize(values); ++column) {
    if (values[column] < 0.5) continue;
    const auto [machine, job] = formulation.pairs[column];
    if (loads.fits(machine, job)) {
      machine_of[job] = machine;
      loads.add(machine, job);
      held[machine].push_back({column, 1});
    } else {
      LinearModel::Constraint not_all{.terms = held[machine],
                                      .highest = static_cast<double>(held[machine].size())};
      not_all.terms.push_back({column, 1});
      formulation.model.add_constraint(std::move(not_all));
    }
  }
  return machine_of;
}

/// Leaves Cbc only what may beat `score`, so that it can prove what its tolerance hides. Take the
/// jobs of a machine that scores no higher in `found`: any machine that would do no better with
/// them needs a job from outside that set.
void demand_better(const Instance& instance, Formulation& formulation, const Solution& found,
                   double score, double scale) {
  MachineLoads loads(instance);
  loads.assign(found);
  int lowest = 0;
  while (loads.score(lowest) > score) ++lowest;

  std::vector<double> benefits(instance.machines());
  std::vector<LinearModel::Constraint> another(instance.machines(), {.lowest = 1});
  for (int column = 0; column < std::ssize(formulation.pairs); ++column) {
    const auto [machine, job] = formulation.pairs[column];
    if (found[job] == lowest) {
      benefits[machine] += instance.benefit(machine, job);
    } else if (instance.benefit(machine, job) > 0) {
      another[machine].terms.push_back({column, 1});
    }
  }
  for (int machine = 0; machine < instance.machines(); ++machine) {
    if (benefits[machine] / instance.capacities[machine] > score) continue;
    formulation.model.add_constraint(std::move(another[machine]));
  }
  formulation.model.variables.back().lowest = std::max(0.0, score / scale - bound_margin);
}

Answer solve_with_cbc(const Instance& instance, Run& run) {
  Solution best(instance.jobs(), no_machine);
  if (some_machine_earns_nothing(instance)) return {std::move(best), 0, {nodes_searched(0)}};
  const double scale =
      lp_bound(instance, ProductForm(instance, run.stop), Goal::fairness, run.stop);
  if (!fits_cbc(coefficients_of(instance)))
    return {std::move(best), if_known(scale), {nodes_searched(0)}};

  Formulation formulation = formulate(instance, scale, run.stop);
  double score = 0;
  double bound = scale;
  std::int64_t nodes = 0;
  const auto report = [&](std::span<const double> values) {
    Formulation untouched{.pairs = formulation.pairs};
    run.report(lowest_score(instance, repair(instance, untouched, values)));
  };
  for (int attempt = 0; attempt < most_attempts && !run.stop.requested(); ++attempt) {
    const MipResult result = solve_mip(formulation.model, {.stop = run.stop,
                                                           .node_limit = node_limit(run) - nodes,
                                                           .shrink_nodes = false,
                                                           .on_solution = report});
    nodes += result.nodes;
    // The first model admits the empty assignment, so to call it infeasible is Cbc's error.
    if (result.status == SolveStatus::infeasible && attempt > 0) bound = score;
    Solution found = repair(instance, formulation, result.values);
    const double found_score = lowest_score(instance, found);
    if (found_score > score || attempt == 0) {
      best = found;
      score = found_score;
    }
    if (result.bound) {
      const double claimed = (*result.bound / score_weight + bound_margin) * scale;
      if (claimed >= score) bound = std::min(bound, attainable_score(instance, claimed));
    }
    // A bound that a later solution disproves is withdrawn.
    if (bound < score * (1 - score_tolerance / 2)) bound = scale;
    if (result.status != SolveStatus::optimal || bound <= score * (1 + score_tolerance / 2) ||
        nodes >= node_limit(run)) {
      break;
    }
    demand_better(instance, formulation, found, score, scale);
  }
  return {std::move(best), if_known(bound), {nodes_searched(nodes)}};
}

}  // namespace

Algorithm mip() { return on_cbc("mip", "the integer program on Cbc", 2, solve_with_cbc); }

}  // namespace fairgrid::fair_allocation
