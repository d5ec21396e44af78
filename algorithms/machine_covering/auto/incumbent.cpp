#include "algorithms/machine_covering/auto/incumbent.hpp"

#include <cassert>

#include "algorithms/identical/load_heap.hpp"

namespace fairgrid::machine_covering {

Incumbent::Incumbent(const Instance& instance, Size bound, Stop stop)
    : instance_(instance), stop_(stop) {
  assert(std::ranges::is_sorted(instance.sizes, std::greater{}));
  tighten(bound);
  offer(Solution(instance.jobs(), no_machine));
}

void Incumbent::offer(Solution machine_of) {
  // After a stop, the jobs past these go to the machines in turn, which is quicker.
  constexpr int unhurried_jobs = 1 << 20;
  std::vector<Size> loads(instance_.machines);
  for (int job = 0; job < instance_.jobs(); ++job) {
    if (machine_of[job] != no_machine) loads[machine_of[job]] += instance_.sizes[job];
  }
  LoadHeap heap(loads);
  for (int job = 0; job < instance_.jobs(); ++job) {
    if (machine_of[job] != no_machine) continue;
    const bool hurried = job >= unhurried_jobs && stop_.requested();
    machine_of[job] = hurried ? job % instance_.machines : heap.add(instance_.sizes[job]);
    loads[machine_of[job]] += instance_.sizes[job];
  }
  IncumbentOf::offer(machine_of, std::ranges::min(loads));
}

}  // namespace fairgrid::machine_covering
