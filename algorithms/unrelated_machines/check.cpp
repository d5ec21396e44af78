#include "algorithms/unrelated_machines/problem.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "algorithms/core/checks.hpp"

namespace fairgrid::unrelated_machines {

Evaluation check(const Instance& instance, SolutionView machine_of) {
  check_assignment(machine_of, instance.jobs(), instance.machines);
  std::vector<Time> loads(instance.machines);
  for (int job = 0; job < instance.jobs(); ++job) {
    const int machine = machine_of[job];
    if (!instance.allows(job, machine)) {
      throw InvalidAnswer(
          fmt::format("job {} is on machine {}, which cannot run it", job, machine));
    }
    loads[machine] += instance.time(job, machine);
  }
  return {.objective = static_cast<double>(std::ranges::max(loads))};
}

}  // namespace fairgrid::unrelated_machines
