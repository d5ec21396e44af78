// The assignment model on Cbc: with its heuristics (mip), or as the plain LP-based
// branch-and-bound of Land and Doig, which is the paper's baseline.
//
// A. H. Land and A. G. Doig, "An automatic method of solving discrete programming problems",
//   Econometrica 28(3), 1960.
#include <algorithm>

#include "algorithms/linear/linear_model.hpp"
#include "algorithms/linear/load_scale.hpp"
#include "algorithms/linear/mip_algorithm.hpp"
#include "algorithms/unrelated_machines/incumbent.hpp"
#include "algorithms/unrelated_machines/problem.hpp"

namespace fairgrid::unrelated_machines {
namespace {

struct AssignmentModel {
  struct Choice {
    int job;
    int machine;
  };

  LinearModel linear;
  /// What each variable means. The makespan is the one after these.
  std::vector<Choice> choices;
};

/// A pair that is longer than a known schedule is left out of the model.
bool is_useful(Time time, Time upper_bound) { return time != forbidden && time <= upper_bound; }

AssignmentModel assignment_model(const Instance& instance, Time upper_bound,
                                 const LoadScale& scale) {
  AssignmentModel model;
  std::vector<LinearModel::Constraint> loads(instance.machines, {.highest = 0});
  for (int job = 0; job < instance.jobs(); ++job) {
    LinearModel::Constraint once{.lowest = 1, .highest = 1};
    for (int machine = 0; machine < instance.machines; ++machine) {
      const Time time = instance.time(job, machine);
      if (!is_useful(time, upper_bound)) continue;
      const int variable = model.linear.add_binary();
      model.choices.push_back({job, machine});
      once.terms.push_back({variable, 1});
      if (time > 0) loads[machine].terms.push_back({variable, scale.coefficient(time)});
    }
    model.linear.add_constraint(std::move(once));
  }
  const int makespan = model.linear.add_variable(scale.objective());
  for (auto& load : loads) {
    load.terms.push_back({makespan, -1});
    model.linear.add_constraint(std::move(load));
  }
  return model;
}

Answer solve_on_cbc(const Instance& instance, const Run& run, bool plain) {
  Incumbent incumbent(instance);
  incumbent.offer(earliest_finish_schedule(instance));
  const Time ceiling = incumbent.value();
  const auto pairs =
      std::ranges::count_if(instance.times, [&](Time time) { return is_useful(time, ceiling); });
  if (!fits_cbc(2 * pairs) || run.stop.requested()) return incumbent.answer({nodes_searched(0)});

  const LoadScale scale(Sense::minimise, ceiling);
  const AssignmentModel model = assignment_model(instance, ceiling, scale);
  const MipResult result =
      solve_mip(model.linear, {.stop = run.stop, .node_limit = node_limit(run), .plain = plain});

  if (!result.values.empty()) {
    Solution machine_of = incumbent.solution();
    for (std::size_t variable = 0; variable < model.choices.size(); ++variable) {
      const auto [job, machine] = model.choices[variable];
      if (result.values[variable] > 0.5) machine_of[job] = machine;
    }
    incumbent.offer(machine_of);
  }
  incumbent.tighten(scale.safe_bound(result, incumbent.value()).value_or(0));
  return incumbent.answer({nodes_searched(result.nodes)});
}

Algorithm on_cbc(std::string name, std::string summary, bool plain) {
  return {.name = std::move(name),
          .summary = std::move(summary),
          .revision = 2,
          .parameters = {nodes_parameter()},
          .metrics = {nodes_metric()},
          .solve = [plain](const Instance& instance, Run& run) {
            return solve_on_cbc(instance, run, plain);
          }};
}

}  // namespace

Algorithm land_doig() {
  return on_cbc("land-doig", "LP-based branch-and-bound: Cbc with no cuts or heuristics", true);
}

Algorithm mip() { return on_cbc("mip", "the assignment model on Cbc", false); }

}  // namespace fairgrid::unrelated_machines
