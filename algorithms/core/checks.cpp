#include "algorithms/core/checks.hpp"

#include <fmt/format.h>

namespace fairgrid {

void check_count(std::int64_t count, std::int64_t most, std::string_view things) {
  if (count < 1 || count > most)
    throw InputError(fmt::format("there must be 1 to {} {}", most, things));
}

void check_assignment(SolutionView machine_of, int jobs, int machines, Unassigned unassigned) {
  if (std::ssize(machine_of) != jobs) {
    throw InvalidAnswer(
        fmt::format("the solution has {} entries for {} jobs", machine_of.size(), jobs));
  }
  const int lowest = unassigned == Unassigned::allowed ? no_machine : 0;
  for (int job = 0; job < jobs; ++job) {
    if (machine_of[job] < lowest || machine_of[job] >= machines) {
      throw InvalidAnswer(fmt::format("job {} is on machine {}, but the machines are 0 to {}", job,
                                      machine_of[job], machines - 1));
    }
  }
}

}  // namespace fairgrid
