#pragma once

#include <algorithm>
#include <bit>
#include <numeric>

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

/// The optimum of up to about 20 jobs, by bisection. For each subset, a table holds the most
/// machines that it covers, and then the largest load that it leaves on the next.
inline Size optimum_by_subsets(const Instance& instance) {
  const auto covers = [&](Size target) {
    std::vector<std::pair<int, Size>> best(1U << instance.jobs());
    for (unsigned subset = 1; subset < best.size(); ++subset) {
      for (unsigned left = subset; left != 0; left &= left - 1) {
        const int last = std::countr_zero(left);
        auto [covered, load] = best[subset ^ 1U << last];
        load += instance.sizes[last];
        best[subset] = std::max(best[subset], load >= target ? std::pair(covered + 1, Size{0})
                                                             : std::pair(covered, load));
      }
    }
    return best.back().first >= instance.machines;
  };
  Size low = 0;
  Size high = std::reduce(instance.sizes.begin(), instance.sizes.end()) / instance.machines;
  while (low < high) {
    const Size middle = std::midpoint(high, low);
    if (covers(middle)) {
      low = middle;
    } else {
      high = middle - 1;
    }
  }
  return low;
}

/// As small_instance, with 48-bit sizes, a few tiny jobs among nearly equal ones, one giant job, or
/// one job of about the mean load.
inline Instance awkward_instance(Random& random) {
  Instance instance = small_instance(random);
  const auto shape = random.below(6);
  for (Size& size : instance.sizes) {
    if (shape == 0) size = random.below(Size{1} << 48);
    if (shape == 1) size = random.chance(0.2) ? random.between(1, 20) : random.between(90, 100);
  }
  if (shape == 2) instance.sizes[0] = 8 * std::ranges::max(instance.sizes);
  if (shape == 3 && instance.machines > 1) {
    const Size others = std::reduce(instance.sizes.begin() + 1, instance.sizes.end());
    instance.sizes[0] = std::max<Size>(0, others / (instance.machines - 1) - random.below(3));
  }
  return instance;
}

/// Two to four jobs a machine, from the largest down, and none of size zero.
inline Instance crowded_instance(int job_limit, Random& random) {
  const Size largest = std::vector<Size>{8, 30, 300, 20'000, Size{1} << 48}[random.below(5)];
  const Size smallest = 1 + largest * random.below(4) / 4;
  const auto jobs = static_cast<int>(random.between(job_limit / 2, job_limit));
  Instance instance{std::max(2, jobs * 2 / static_cast<int>(random.between(4, 8))),
                    std::vector<Size>(jobs)};
  for (Size& size : instance.sizes) size = random.between(smallest, largest);
  std::ranges::sort(instance.sizes, std::greater());
  return instance;
}

}  // namespace fairgrid::machine_covering
