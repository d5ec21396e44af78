#pragma once

#include <algorithm>
#include <bit>
#include <numeric>

#include "algorithms/core/random.hpp"
#include "algorithms/identical/target.hpp"

namespace fairgrid::identical {

inline Size best_completion(Sense sense, const Instance& instance, int job,
                            std::vector<Size>& loads) {
  if (job == instance.jobs()) {
    return sense == Sense::maximise ? std::ranges::min(loads) : std::ranges::max(loads);
  }
  Size best = sense == Sense::maximise ? 0 : INT64_MAX;
  for (Size& load : loads) {
    load += instance.sizes[job];
    const Size value = best_completion(sense, instance, job + 1, loads);
    best = sense == Sense::maximise ? std::max(best, value) : std::min(best, value);
    load -= instance.sizes[job];
    if (load == 0) break;  // The other empty machines would give the same.
  }
  return best;
}

inline Size optimum_by_enumeration(Sense sense, const Instance& instance) {
  std::vector<Size> loads(instance.machines);
  return best_completion(sense, instance, 0, loads);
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

/// For each subset of up to about 20 jobs, a table holds the most machines that it covers, and
/// then the largest load that it leaves on the next.
inline bool can_cover(const Instance& instance, Size target) {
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
  return target == 0 || best.back().first >= instance.machines;
}

/// Likewise the fewest machines that it fills, and then the least load on the next.
inline bool can_pack(const Instance& instance, Size target) {
  std::vector<std::pair<int, Size>> best(1U << instance.jobs(), {instance.machines, 0});
  best[0] = {0, 0};
  for (unsigned subset = 1; subset < best.size(); ++subset) {
    for (unsigned left = subset; left != 0; left &= left - 1) {
      const Size size = instance.sizes[std::countr_zero(left)];
      if (size > target) return false;
      const auto [filled, load] = best[subset ^ (left & -left)];
      best[subset] = std::min(best[subset], load + size > target ? std::pair(filled + 1, size)
                                                                 : std::pair(filled, load + size));
    }
  }
  return best.back().first < instance.machines;
}

/// Bisects on the sums of the subsets.
inline Size optimum_by_subsets(Sense sense, const Instance& instance) {
  std::vector<Size> sums{0};
  for (const Size size : instance.sizes) {
    for (std::size_t at = 0, end = sums.size(); at < end; ++at) sums.push_back(sums[at] + size);
  }
  std::ranges::sort(sums);
  if (sense == Sense::minimise) {
    return *std::ranges::partition_point(sums, [&](Size sum) { return !can_pack(instance, sum); });
  }
  return std::ranges::partition_point(sums, [&](Size sum) { return can_cover(instance, sum); })[-1];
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

}  // namespace fairgrid::identical
