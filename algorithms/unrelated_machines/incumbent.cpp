#include "algorithms/unrelated_machines/incumbent.hpp"

#include <algorithm>
#include <numeric>

#include "algorithms/search/sorting.hpp"

namespace fairgrid::unrelated_machines {
namespace {

Solution schedule_in_order(const Instance& instance, const std::vector<int>& jobs) {
  Solution machine_of(instance.jobs());
  std::vector<Time> loads(instance.machines);
  for (const int job : jobs) {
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

}  // namespace

void Incumbent::offer(SolutionView machine_of) {
  std::vector<Time> loads(instance_.machines);
  for (int job = 0; job < std::ssize(machine_of); ++job) {
    loads[machine_of[job]] += instance_.time(job, machine_of[job]);
  }
  IncumbentOf::offer(machine_of, std::ranges::max(loads));
}

Solution earliest_finish_schedule(const Instance& instance) {
  std::vector<int> jobs(instance.jobs());
  std::iota(jobs.begin(), jobs.end(), 0);
  return schedule_in_order(instance, jobs);
}

Solution longest_first_schedule(const Instance& instance) {
  std::vector<Keyed> keyed(instance.jobs());
  for (int job = 0; job < instance.jobs(); ++job) {
    Time shortest = std::numeric_limits<Time>::max();
    for (int machine = 0; machine < instance.machines; ++machine) {
      if (instance.allows(job, machine)) shortest = std::min(shortest, instance.time(job, machine));
    }
    keyed[job] = {-static_cast<double>(shortest), job};
  }
  return schedule_in_order(instance, sorted_by_key(std::move(keyed), {}));
}

}  // namespace fairgrid::unrelated_machines
