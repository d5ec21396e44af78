// Maximum edge-cost cycle cancelling (Algorithm 1): look for a cost-reducing path from the machine
// whose last job is dearest. Cancel the path; or, if there is none, remove all that was reached.

#include "algorithms/search/machine_heap.hpp"
#include "algorithms/semi_matching/paper/methods.hpp"
#include "algorithms/semi_matching/paper/path_canceller.hpp"
#include "algorithms/semi_matching/problem.hpp"

namespace fairgrid::semi_matching {
namespace {

Solution random_start(const Instance& instance, Random& random) {
  Solution machine_of(instance.jobs(), no_machine);
  for (int job = 0; job < instance.jobs(); ++job) {
    const auto eligible = instance.eligible(job);
    if (!eligible.empty()) machine_of[job] = eligible[random.below(eligible.size())];
  }
  return machine_of;
}

struct Dearer {
  bool operator()(KeyedMachine<double> one, KeyedMachine<double> other) const {
    return one.key > other.key;
  }
};

/// Whether it ran to its end.
bool cancel_dearest_first(const Instance& instance, const Costs& costs, Schedule& schedule,
                          bool early_stop, Budget& budget) {
  PathCanceller paths(instance, costs, schedule);
  MachineHeap<double, Dearer, true> heap(instance.machines);
  for (int machine = 0; machine < instance.machines; ++machine) {
    if (schedule.load(machine) > 0) heap.promote({paths.last_cost(machine), machine});
  }
  while (!heap.entries().empty()) {
    const auto [cost, root] = heap.top();
    if (paths.is_removed(root)) {
      heap.pop();
    } else if (const int end = paths.cancel_from(root, cost, budget); end != no_machine) {
      if (schedule.load(root) == 0) {
        heap.pop();
      } else {
        heap.demote_top(paths.last_cost(root));
      }
      heap.promote({paths.last_cost(end), end});
    } else if (budget.exhausted()) {
      return false;
    } else if (early_stop) {
      break;
    }
  }
  return true;
}

Answer solve_by_mec3(const Instance& instance, Run& run) {
  const Costs costs(instance);
  Schedule schedule(instance, run.settings.text("start") == "random"
                                  ? random_start(instance, run.random)
                                  : least_flexible_first(instance, costs, run));
  const bool early_stop = instance.goal == Goal::max && run.settings.flag("early_stop");
  Budget budget(Budget::unlimited, run.stop);
  const bool proven = cancel_dearest_first(instance, costs, schedule, early_stop, budget);
  return std::move(schedule).answer(costs, proven);
}

}  // namespace

Algorithm mec3() {
  return {.name = "mec3",
          .summary = "exact: cancels cost-reducing paths from the dearest machine",
          .parameters = {Parameter::flag("early_stop",
                                         "for the goal max, end at the first failed search", true),
                         Parameter::choice("start", "the first assignment", {"lfj-lfm", "random"},
                                           "lfj-lfm")},
          .solve = solve_by_mec3};
}

}  // namespace fairgrid::semi_matching
