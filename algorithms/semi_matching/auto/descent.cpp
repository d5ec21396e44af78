#include "algorithms/semi_matching/auto/descent.hpp"

#include "algorithms/search/radix_heap.hpp"
#include "algorithms/semi_matching/paper/path_canceller.hpp"

namespace fairgrid::semi_matching {

bool descend(const Instance& instance, const Costs& costs, double floor, Schedule& schedule,
             Budget& budget) {
  struct Slot {
    int machine;
    int position;
  };
  PathCanceller paths(instance, costs, schedule);
  RadixHeap<Slot> dearest;
  const auto enqueue = [&](int machine) {
    // A machine with no movable job gets one only at the end of a path, and is queued then.
    if (schedule.first_job(machine) == no_job && instance.goal == Goal::sum) return;
    if (schedule.load(machine) == 0 || paths.last_cost(machine) <= floor) return;
    dearest.push(-paths.last_cost(machine), {machine, schedule.load(machine)});
  };
  // Few or all machines pass this test, so unlike a test of the load it is well predicted.
  for (int machine = 0; machine < instance.machines; ++machine) {
    if (costs.slot(machine, std::max(1, schedule.load(machine))) > floor) enqueue(machine);
  }
  while (!dearest.empty()) {
    const auto [root, position] = dearest.pop();
    if (paths.is_removed(root) || schedule.load(root) != position) continue;
    const int end = paths.cancel_from(root, paths.last_cost(root), budget);
    if (end != no_machine) {
      enqueue(root);
      enqueue(end);
    } else if (budget.exhausted() || instance.goal == Goal::max) {
      return !budget.exhausted();
    }
  }
  return true;
}

}  // namespace fairgrid::semi_matching
