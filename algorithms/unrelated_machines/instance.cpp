#include "algorithms/unrelated_machines/instance.hpp"

#include <fmt/format.h>

#include "algorithms/core/checks.hpp"

namespace fairgrid::unrelated_machines {

void validate_size(std::int64_t jobs, std::int64_t machines) {
  check_count(machines, most_machines, "machines");
  check_count(jobs, most_jobs, "jobs");
  check_count(jobs * machines, most_pairs, "pairs of a job and a machine");
}

void validate(const Instance& instance) {
  validate_size(instance.machines < 1 ? 0 : instance.jobs(), instance.machines);
  if (instance.times.size() % instance.machines != 0) {
    throw InputError("the last job lacks a time for some machines");
  }
  std::vector<Time> totals(instance.machines);
  for (int job = 0; job < instance.jobs(); ++job) {
    bool has_machine = false;
    for (int machine = 0; machine < instance.machines; ++machine) {
      if (!instance.allows(job, machine)) continue;
      const Time time = instance.time(job, machine);
      if (time < 0) throw InputError(fmt::format("job {} has a negative time", job));
      if (time > largest_exact_integer - totals[machine]) {
        throw InputError("the times are too large: a machine's load could pass 2^53");
      }
      totals[machine] += time;
      has_machine = true;
    }
    if (!has_machine) throw InputError(fmt::format("job {} has no machine that can run it", job));
  }
}

}  // namespace fairgrid::unrelated_machines
