#include "algorithms/unrelated_machines/incumbent.hpp"

#include <algorithm>
#include <numeric>

#include "algorithms/search/sorting.hpp"

namespace fairgrid::unrelated_machines {
namespace {

/// Each job in turn goes to the machine with the least `rank(time, finish)`.
Solution schedule_in_order(const Instance& instance, const std::vector<int>& jobs, auto rank) {
  Solution machine_of(instance.jobs());
  std::vector<Time> loads(instance.machines);
  for (const int job : jobs) {
    auto least = rank(std::numeric_limits<Time>::max(), std::numeric_limits<Time>::max());
    for (int machine = 0; machine < instance.machines; ++machine) {
      const Time time = instance.time(job, machine);
      if (time == forbidden || rank(time, loads[machine] + time) >= least) continue;
      least = rank(time, loads[machine] + time);
      machine_of[job] = machine;
    }
    loads[machine_of[job]] += instance.time(job, machine_of[job]);
  }
  return machine_of;
}

constexpr auto by_finish = [](Time /*time*/, Time finish) { return finish; };

std::vector<int> in_given_order(const Instance& instance) {
  std::vector<int> jobs(instance.jobs());
  std::iota(jobs.begin(), jobs.end(), 0);
  return jobs;
}

}  // namespace

void Incumbent::offer(SolutionView machine_of) {
  std::vector<Time> loads(instance_.machines);
  for (int job = 0; job < std::ssize(machine_of); ++job) {
    loads[machine_of[job]] += instance_.time(job, machine_of[job]);
  }
  IncumbentOf::offer(machine_of, std::ranges::max(loads));
}

Solution fastest_machine_schedule(const Instance& instance) {
  return schedule_in_order(instance, in_given_order(instance),
                           [](Time time, Time finish) { return std::pair(time, finish); });
}

Solution earliest_finish_schedule(const Instance& instance) {
  return schedule_in_order(instance, in_given_order(instance), by_finish);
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
  return schedule_in_order(instance, sorted_by_key(std::move(keyed), {}), by_finish);
}

}  // namespace fairgrid::unrelated_machines
