#include "algorithms/fair_allocation/problem.hpp"

#include <fmt/format.h>

#include <limits>

#include "algorithms/core/checks.hpp"
#include "algorithms/fair_allocation/capacity.hpp"

namespace fairgrid::fair_allocation {

Evaluation check(const Instance& instance, SolutionView machine_of) {
  check_assignment(machine_of, instance.jobs(), instance.machines(), Unassigned::allowed);
  const std::vector<Capacity> capacities(instance.capacities.begin(), instance.capacities.end());
  std::vector<Ticks> loads(instance.machines());
  std::vector<double> benefits(instance.machines());
  for (int job = 0; job < instance.jobs(); ++job) {
    const int machine = machine_of[job];
    if (machine < 0) continue;
    loads[machine] += capacities[machine].ticks(instance.workload(machine, job));
    benefits[machine] += instance.benefit(machine, job);
    if (loads[machine] > capacities[machine].limit()) {
      throw InvalidAnswer(fmt::format("job {} takes machine {} past its capacity of {}", job,
                                      machine, instance.capacities[machine]));
    }
  }
  double lowest = std::numeric_limits<double>::infinity();
  double total = 0;
  for (int machine = 0; machine < instance.machines(); ++machine) {
    lowest = std::min(lowest, benefits[machine] / instance.capacities[machine]);
    total += benefits[machine];
  }
  return {.objective = lowest, .tolerance = score_tolerance, .metrics = {{"total_benefit", total}}};
}

}  // namespace fairgrid::fair_allocation
