#include "algorithms/linear/assignment_model.hpp"

#include "algorithms/linear/load_scale.hpp"

namespace fairgrid {
namespace {

std::int64_t objective_of(const AssignmentModel& model, SolutionView machine_of) {
  std::vector<std::int64_t> loads(model.machines);
  for (int job = 0; job < std::ssize(machine_of); ++job)
    loads[machine_of[job]] += model.load(job, machine_of[job]).value_or(0);
  return model.sense == Sense::minimise ? std::ranges::max(loads) : std::ranges::min(loads);
}

}  // namespace

Answer solve_assignment(const AssignmentModel& model, Solution start, const Run& run, bool plain) {
  const bool minimising = model.sense == Sense::minimise;
  const LoadScale scale(model.sense, model.ceiling);
  LinearModel linear{.sense = model.sense};
  std::vector loads(model.machines, minimising ? LinearModel::Constraint{.highest = 0}
                                               : LinearModel::Constraint{.lowest = 0});
  std::vector<std::pair<int, int>> pairs;
  for (int job = 0; job < std::ssize(start); ++job) {
    LinearModel::Constraint once{.lowest = 1, .highest = 1};
    for (int machine = 0; machine < model.machines; ++machine) {
      const std::optional<std::int64_t> load = model.load(job, machine);
      if (!load) continue;
      pairs.emplace_back(job, machine);
      once.terms.push_back({linear.add_binary(), 1});
      if (*load > 0)
        loads[machine].terms.push_back({once.terms.back().index, scale.coefficient(*load)});
    }
    linear.add_constraint(std::move(once));
    if (model.ceiling == 0 || !fits_cbc(2 * std::ssize(pairs)) || run.stop.requested())
      return {.solution = std::move(start), .metrics = {nodes_searched(0)}};
  }
  const int objective = linear.add_variable(scale.objective());
  for (auto& load : loads) {
    load.terms.push_back({objective, -1});
    linear.add_constraint(std::move(load));
  }

  const auto decode = [&](std::span<const double> values) {
    Solution machine_of = start;
    for (int binary = 0; binary + 1 < std::ssize(values); ++binary) {
      if (values[binary] > 0.5) machine_of[pairs[binary].first] = pairs[binary].second;
    }
    return machine_of;
  };
  const auto report = [&](std::span<const double> values) {
    run.report(objective_of(model, decode(values)));
  };
  report({});
  const MipResult result = solve_mip(
      linear,
      {.stop = run.stop, .node_limit = node_limit(run), .plain = plain, .on_solution = report});
  Solution found = decode(result.values);
  const std::int64_t gain = objective_of(model, found) - objective_of(model, start);
  if (minimising ? gain < 0 : gain > 0) start = std::move(found);
  return {
      start, scale.safe_bound(result, objective_of(model, start)), {nodes_searched(result.nodes)}};
}

}  // namespace fairgrid
