#include "algorithms/fair_allocation/bounds.hpp"

#include <numeric>

#include "algorithms/fair_allocation/capacity.hpp"

namespace fairgrid::fair_allocation {

double grain_of(const std::vector<double>& numbers) {
  for (const double parts : {1.0, 1e3, 1e6}) {
    std::int64_t divisor = 0;
    const bool whole = std::ranges::all_of(numbers, [&](double number) {
      const double count = std::round(number * parts);
      if (count > 0x1p53 || count / parts != number) return false;
      if (divisor != 1) divisor = std::gcd(divisor, static_cast<std::int64_t>(count));
      return true;
    });
    if (whole) return static_cast<double>(divisor) / parts;
  }
  return 0;
}

bool some_machine_earns_nothing(const Instance& instance) {
  if (instance.jobs() < instance.machines()) return true;
  for (int machine = 0; machine < instance.machines(); ++machine) {
    const Capacity capacity(instance.capacities[machine]);
    bool earns = false;
    for (int job = 0; job < instance.jobs() && !earns; ++job) {
      earns = instance.benefit(machine, job) > 0 && capacity.holds(instance.workload(machine, job));
    }
    if (!earns) return true;
  }
  return false;
}

double attainable_score(const Instance& instance, double bound, Stop stop) {
  double highest = 0;
  double grain = 0;
  for (int machine = 0; machine < instance.machines(); ++machine) {
    if (stop.requested()) return bound;
    if (machine == 0 || !instance.benefits.shared()) {
      grain = grain_of(instance.benefits.on(machine));
    }
    if (grain == 0) return bound;
    const double step = grain / instance.capacities[machine];
    // The margin keeps a bound that was rounded down from losing a whole step.
    highest = std::max(highest, std::floor(bound / step * (1 + score_tolerance)) * step);
  }
  return std::min(bound, highest);
}

}  // namespace fairgrid::fair_allocation
