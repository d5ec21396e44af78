#pragma once

#include <algorithm>

#include "algorithms/core/random.hpp"
#include "algorithms/machine_covering/instance.hpp"

namespace fairgrid::machine_covering {

inline Size best_completion(const Instance& instance, int job, std::vector<Size>& loads) {
  if (job == instance.jobs()) return std::ranges::min(loads);
  Size best = 0;
  for (Size& load : loads) {
    load += instance.sizes[job];
    best = std::max(best, best_completion(instance, job + 1, loads));
    load -= instance.sizes[job];
    if (load == 0) break;  // The other empty machines would give the same.
  }
  return best;
}

inline Size optimum_by_enumeration(const Instance& instance) {
  std::vector<Size> loads(instance.machines);
  return best_completion(instance, 0, loads);
}

/// Up to ten jobs, with zeros, ties, common divisors and 48-bit sizes among them.
inline Instance small_instance(Random& random) {
  const Size largest = std::vector<Size>{1, 4, 20, 1000, Size{1} << 46}[random.below(5)];
  const Size smallest = random.chance(0.5) ? 0 : largest / 2;
  const Size divisor = random.between(1, 4);
  Instance instance{1 + random.below(5), std::vector<Size>(1 + random.below(10))};
  for (Size& size : instance.sizes) size = divisor * random.between(smallest, largest);
  return instance;
}

}  // namespace fairgrid::machine_covering
