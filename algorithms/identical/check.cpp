#include <algorithm>

#include "algorithms/core/checks.hpp"
#include "algorithms/identical/problem.hpp"

namespace fairgrid::identical {

Evaluation check(Sense sense, const Instance& instance, SolutionView machine_of) {
  check_assignment(machine_of, instance.jobs(), instance.machines);
  std::vector<Size> loads(instance.machines);
  for (int job = 0; job < instance.jobs(); ++job) loads[machine_of[job]] += instance.sizes[job];
  const auto [smallest, largest] = std::ranges::minmax(loads);
  return {.objective = static_cast<double>(sense == Sense::maximise ? smallest : largest)};
}

}  // namespace fairgrid::identical
