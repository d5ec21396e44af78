// The assignment model on Cbc, as a user would write it: a binary for each job and machine.
#include <algorithm>

#include "algorithms/identical/lpt.hpp"
#include "algorithms/linear/linear_model.hpp"
#include "algorithms/linear/load_scale.hpp"
#include "algorithms/linear/mip_algorithm.hpp"
#include "algorithms/machine_covering/bounds.hpp"
#include "algorithms/machine_covering/problem.hpp"

namespace fairgrid::machine_covering {
namespace {

/// Sizes are cut down to `ceiling`, a bound on the optimum.
LinearModel assignment_model(const Instance& instance, Size ceiling, const LoadScale& scale) {
  LinearModel model{.sense = Sense::maximise};
  std::vector<LinearModel::Constraint> loads(instance.machines, {.lowest = 0});
  for (const Size size : instance.sizes) {
    LinearModel::Constraint once{.lowest = 1, .highest = 1};
    const double weight = scale.coefficient(std::min(size, ceiling));
    for (auto& load : loads) {
      const int variable = model.add_binary();
      once.terms.push_back({variable, 1});
      if (size > 0) load.terms.push_back({variable, weight});
    }
    model.add_constraint(std::move(once));
  }
  const int smallest_load = model.add_variable(scale.objective());
  for (auto& load : loads) {
    load.terms.push_back({smallest_load, -1});
    model.add_constraint(std::move(load));
  }
  return model;
}

Solution assignment_from(const Instance& instance, const std::vector<double>& values) {
  Solution machine_of(instance.jobs());
  for (int job = 0; job < instance.jobs(); ++job) {
    const auto row = values.begin() + job * instance.machines;
    machine_of[job] = static_cast<int>(std::max_element(row, row + instance.machines) - row);
  }
  return machine_of;
}

Answer solve_on_cbc(const Instance& instance, Run& run) {
  const SortedJobs sorted(instance);
  const LptSchedule fallback = longest_first(sorted);
  Answer answer{.solution = sorted.by_job(fallback.machine_of_rank),
                .metrics = {nodes_searched(0)}};
  const Size ceiling = counting_bound(sorted.sizes, sorted.machines);
  const Size coefficients = Size{2} * instance.jobs() * instance.machines;
  if (ceiling == 0 || !fits_cbc(coefficients) || run.stop.requested()) return answer;

  const LoadScale scale(Sense::maximise, ceiling);
  const MipResult result = solve_mip(assignment_model(instance, ceiling, scale),
                                     {.stop = run.stop, .node_limit = node_limit(run)});
  answer.metrics = {nodes_searched(result.nodes)};
  Size reached = fallback.smallest_load;
  if (!result.values.empty()) {
    Solution found = assignment_from(instance, result.values);
    if (const auto load = static_cast<Size>(check(instance, found).objective); load > reached) {
      reached = load;
      answer.solution = std::move(found);
    }
  }
  answer.bound = scale.safe_bound(result, reached);
  return answer;
}

}  // namespace

Algorithm mip() {
  return {.name = "mip",
          .summary = "the assignment model on Cbc",
          .revision = 2,
          .parameters = {nodes_parameter()},
          .metrics = {nodes_metric()},
          .solve = solve_on_cbc};
}

}  // namespace fairgrid::machine_covering
