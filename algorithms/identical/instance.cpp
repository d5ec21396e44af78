#include "algorithms/identical/instance.hpp"

#include <fmt/format.h>

#include "algorithms/core/checks.hpp"

namespace fairgrid::identical {

void validate(const Instance& instance) {
  check_count(instance.machines, most_machines, "machines");
  check_count(std::ssize(instance.sizes), most_jobs, "jobs");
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
