// The assignment model on Cbc, as a user would write it: a binary for each job and machine.
#include <algorithm>
#include <cmath>

#include "algorithms/linear/linear_model.hpp"
#include "algorithms/machine_covering/bounds.hpp"
#include "algorithms/machine_covering/check.hpp"
#include "algorithms/machine_covering/lpt.hpp"
#include "algorithms/machine_covering/problem.hpp"

namespace fairgrid::machine_covering {
namespace {

// Cbc's tolerances are relative. Up to this load they are far below one unit of size; beyond it
// the model is scaled down, and its bound is weakened by much more than they could explain.
constexpr Size largest_trusted_load = 1 << 18;
constexpr double scaled_load = 1024;
constexpr double scaled_error = 1e-4;
constexpr double trusted_error = 1e-6;
/// Past this, Cbc needs gigabytes and cannot be stopped in time.
constexpr Size most_binaries = 1'000'000;

/// Sizes are cut down to `ceiling`, a bound on the optimum, and measured in `unit`s.
LinearModel assignment_model(const Instance& instance, Size ceiling, double unit) {
  LinearModel model{.sense = Sense::maximise};
  std::vector<LinearModel::Constraint> loads(instance.machines, {.lowest = 0});
  for (const Size size : instance.sizes) {
    LinearModel::Constraint once{.lowest = 1, .highest = 1};
    const double weight = static_cast<double>(std::min(size, ceiling)) / unit;
    for (auto& load : loads) {
      const int variable = model.add_binary();
      once.terms.push_back({variable, 1});
      if (size > 0) load.terms.push_back({variable, weight});
    }
    model.add_constraint(std::move(once));
  }
  const int smallest_load = model.add_variable({.cost = 1, .integer = unit == 1});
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
  Answer answer{.solution = sorted.by_job(fallback.machine_of_rank), .metrics = {{"nodes", 0}}};
  const Size ceiling = counting_bound(sorted.sizes, sorted.machines);
  const Size binaries = Size{instance.jobs()} * instance.machines;
  if (ceiling == 0 || binaries > most_binaries || run.stop.requested()) return answer;

  const bool scaled = ceiling > largest_trusted_load;
  const double unit = scaled ? static_cast<double>(ceiling) / scaled_load : 1;
  const MipResult result =
      solve_mip(assignment_model(instance, ceiling, unit),
                {.stop = run.stop, .node_limit = run.settings.integer("nodes")});
  answer.metrics[0].value = static_cast<double>(result.nodes);
  auto value = static_cast<double>(fallback.smallest_load);
  if (!result.values.empty()) {
    Solution found = assignment_from(instance, result.values);
    if (const double objective = check(instance, found).objective; objective > value) {
      value = objective;
      answer.solution = std::move(found);
    }
  }
  if (result.bound) {
    const double margin = scaled ? scaled_error * scaled_load : trusted_error * (1 + *result.bound);
    const double bound = std::floor((*result.bound + margin) * unit);
    // A bound that a known assignment beats shows that Cbc went wrong.
    if (bound >= value) answer.bound = std::min(bound, static_cast<double>(ceiling));
  }
  return answer;
}

}  // namespace

Algorithm mip() {
  return {.name = "mip",
          .summary = "the assignment model on Cbc with its defaults",
          .parameters = {Parameter::integer("nodes", "the most nodes to search", 0,
                                            Budget::unlimited, Budget::unlimited)},
          .metrics = {{"nodes", "nodes searched"}},
          .solve = solve_on_cbc};
}

}  // namespace fairgrid::machine_covering
