// The assignment model on Cbc: with its defaults (mip), or as the plain LP-based branch-and-bound
// of Land and Doig, which is the paper's baseline.
#include <algorithm>
#include <cmath>

#include "algorithms/linear/linear_model.hpp"
#include "algorithms/unrelated_machines/bounds.hpp"
#include "algorithms/unrelated_machines/incumbent.hpp"
#include "algorithms/unrelated_machines/problem.hpp"

namespace fairgrid::unrelated_machines {
namespace {

// Cbc's tolerances are relative. Up to this makespan they are far below one unit of time; beyond
// it the model is scaled down, and its bound is weakened by much more than they could explain.
constexpr Time largest_trusted_makespan = 1 << 18;
constexpr double trusted_error = 1e-6;
constexpr double scaled_error = 1e-4;

struct AssignmentModel {
  struct Choice {
    int job;
    int machine;
  };

  LinearModel linear;
  /// What each variable means. The makespan is the one after these.
  std::vector<Choice> choices;
};

/// Times are measured in `unit`s. Pairs longer than `upper_bound` are left out.
AssignmentModel assignment_model(const Instance& instance, Time upper_bound, double unit) {
  AssignmentModel model;
  std::vector<LinearModel::Constraint> loads(instance.machines, {.highest = 0});
  for (int job = 0; job < instance.jobs(); ++job) {
    LinearModel::Constraint once{.lowest = 1, .highest = 1};
    for (int machine = 0; machine < instance.machines; ++machine) {
      const Time time = instance.time(job, machine);
      if (time == forbidden || time > upper_bound) continue;
      const int variable = model.linear.add_binary();
      model.choices.push_back({job, machine});
      once.terms.push_back({variable, 1});
      if (time > 0) loads[machine].terms.push_back({variable, static_cast<double>(time) / unit});
    }
    model.linear.add_constraint(std::move(once));
  }
  const int makespan = model.linear.add_variable({.cost = 1, .integer = unit == 1});
  for (auto& load : loads) {
    load.terms.push_back({makespan, -1});
    model.linear.add_constraint(std::move(load));
  }
  return model;
}

Answer solve_on_cbc(const Instance& instance, const Run& run, bool plain) {
  Incumbent incumbent(instance);
  incumbent.offer(earliest_finish_schedule(instance));
  if (run.stop.requested()) return incumbent.answer(0, {{"nodes", 0}});

  const bool scaled = incumbent.makespan() > largest_trusted_makespan;
  const double unit = scaled ? static_cast<double>(incumbent.makespan()) / 1024 : 1;
  const AssignmentModel model = assignment_model(instance, incumbent.makespan(), unit);
  const MipResult result =
      solve_mip(model.linear,
                {.stop = run.stop, .node_limit = run.settings.integer("nodes"), .plain = plain});

  if (!result.values.empty()) {
    Solution machine_of = incumbent.machine_of();
    for (std::size_t variable = 0; variable < model.choices.size(); ++variable) {
      const auto [job, machine] = model.choices[variable];
      if (result.values[variable] > 0.5) machine_of[job] = machine;
    }
    incumbent.offer(machine_of);
  }
  const double margin = scaled ? scaled_error * 1024 : trusted_error;
  const double bound = std::max(0.0, result.bound.value_or(0) - margin) * unit;
  return incumbent.answer(round_up_safely(bound, trusted_error),
                          {{"nodes", static_cast<double>(result.nodes)}});
}

Algorithm on_cbc(std::string name, std::string summary, bool plain) {
  return {.name = std::move(name),
          .summary = std::move(summary),
          .parameters = {Parameter::integer("nodes", "the most nodes to search", 0,
                                            Budget::unlimited, Budget::unlimited)},
          .metrics = {{"nodes", "nodes searched"}},
          .solve = [plain](const Instance& instance, Run& run) {
            return solve_on_cbc(instance, run, plain);
          }};
}

}  // namespace

Algorithm land_doig() {
  return on_cbc("land-doig", "LP-based branch-and-bound: Cbc with no cuts or heuristics", true);
}

Algorithm mip() { return on_cbc("mip", "the assignment model on Cbc with its defaults", false); }

}  // namespace fairgrid::unrelated_machines
