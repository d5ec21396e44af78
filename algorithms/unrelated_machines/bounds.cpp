#include "algorithms/unrelated_machines/bounds.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace fairgrid::unrelated_machines {

Time shortest_times_bound(const Instance& instance) {
  Time longest = 0;
  __int128_t total = 0;
  for (int job = 0; job < instance.jobs(); ++job) {
    Time shortest = std::numeric_limits<Time>::max();
    for (int machine = 0; machine < instance.machines; ++machine) {
      if (instance.allows(job, machine)) shortest = std::min(shortest, instance.time(job, machine));
    }
    longest = std::max(longest, shortest);
    total += shortest;
  }
  return std::max(longest, static_cast<Time>((total + instance.machines - 1) / instance.machines));
}

Time round_up_safely(double bound, double relative_error) {
  return static_cast<Time>(std::ceil(bound * (1 - relative_error)));
}

}  // namespace fairgrid::unrelated_machines
