#include "algorithms/core/assignment_check.hpp"

#include <fmt/core.h>

namespace fairgrid {

void check_assignment(SolutionView machine_of, int jobs, int machines, Unassigned unassigned) {
  if (std::ssize(machine_of) != jobs) {
    throw InvalidAnswer(
        fmt::format("the solution has {} entries for {} jobs", machine_of.size(), jobs));
  }
  const int lowest = unassigned == Unassigned::allowed ? -1 : 0;
  for (int job = 0; job < jobs; ++job) {
    if (machine_of[job] < lowest || machine_of[job] >= machines) {
      throw InvalidAnswer(fmt::format("job {} is on machine {}, but the machines are 0 to {}", job,
                                      machine_of[job], machines - 1));
    }
  }
}

}  // namespace fairgrid
