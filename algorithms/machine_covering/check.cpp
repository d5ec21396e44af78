#include "algorithms/machine_covering/problem.hpp"

#include <algorithm>

#include "algorithms/core/checks.hpp"

namespace fairgrid::machine_covering {

Evaluation check(const Instance& instance, SolutionView machine_of) {
  check_assignment(machine_of, instance.jobs(), instance.machines);
  std::vector<Size> loads(instance.machines);
  for (int job = 0; job < instance.jobs(); ++job) loads[machine_of[job]] += instance.sizes[job];
  return {.objective = static_cast<double>(std::ranges::min(loads))};
}

}  // namespace fairgrid::machine_covering
