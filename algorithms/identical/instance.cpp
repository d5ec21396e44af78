#include "algorithms/identical/instance.hpp"

#include <fmt/core.h>

#include "algorithms/core/problem.hpp"

namespace fairgrid::identical {

void validate(const Instance& instance) {
  if (instance.machines < 1 || instance.machines > most_machines) {
    throw InputError(fmt::format("there must be 1 to {} machines", most_machines));
  }
  if (instance.sizes.empty() || instance.sizes.size() > most_jobs) {
    throw InputError(fmt::format("there must be 1 to {} jobs", most_jobs));
  }
  __int128_t total = 0;
  for (int job = 0; job < instance.jobs(); ++job) {
    if (instance.sizes[job] < 0) throw InputError(fmt::format("job {} has a negative size", job));
    total += instance.sizes[job];
  }
  if (total >= Size{1} << 62 || total / instance.machines > largest_exact_integer) {
    throw InputError("the sizes are too large: the objective could pass 2^53, or their sum 2^62");
  }
}

}  // namespace fairgrid::identical
