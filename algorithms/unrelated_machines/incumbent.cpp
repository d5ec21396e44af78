#include "algorithms/unrelated_machines/incumbent.hpp"

#include <algorithm>

namespace fairgrid::unrelated_machines {

void Incumbent::offer(SolutionView machine_of) {
  std::vector<Time> loads(instance_.machines);
  for (int job = 0; job < std::ssize(machine_of); ++job) {
    loads[machine_of[job]] += instance_.time(job, machine_of[job]);
  }
  IncumbentOf::offer(machine_of, std::ranges::max(loads));
}

Solution earliest_finish_schedule(const Instance& instance) {
  Solution machine_of(instance.jobs());
  std::vector<Time> loads(instance.machines);
  for (int job = 0; job < instance.jobs(); ++job) {
    Time earliest = std::numeric_limits<Time>::max();
    for (int machine = 0; machine < instance.machines; ++machine) {
      const Time finish = loads[machine] + instance.time(job, machine);
      if (!instance.allows(job, machine) || finish >= earliest) continue;
      earliest = finish;
      machine_of[job] = machine;
    }
    loads[machine_of[job]] = earliest;
  }
  return machine_of;
}

}  // namespace fairgrid::unrelated_machines
