#include "algorithms/identical/auto/lifted_bounds.hpp"

#include <algorithm>

#include "algorithms/identical/bounds.hpp"

namespace fairgrid::identical {
namespace {

Size sand_bound_from_sums(const std::vector<Size>& before, int machines, int first_counted) {
  const auto jobs = static_cast<int>(before.size()) - 1;
  // Leaves out the machines with the `dropped` largest jobs. Of the rest, those with the fewest
  // counted jobs hold at best the largest ones, and all the sand.
  const auto mean_of_fewest = [&](int dropped, int counted) {
    const int sharing = machines - dropped;
    const int shared = counted - dropped;
    const int fewest = sharing - shared % sharing;
    const Size held = before[dropped + fewest * (shared / sharing)] - before[dropped];
    return (held + before[jobs] - before[counted]) / fewest;
  };
  Size bound = before[jobs] / machines;
  for (int dropped = 0; dropped <= std::min(machines - 1, first_counted); ++dropped) {
    bound = std::min(bound, mean_of_fewest(dropped, first_counted));
  }
  // Coarse sand cannot spread over all the machines that hold fewest, so count some of it too.
  for (int counted = first_counted + 1; counted <= jobs && counted % machines != 0; ++counted) {
    bound = std::min(bound, mean_of_fewest(0, counted));
  }
  return bound;
}

/// The jobs that fall furthest below the one before, up to `most` of them.
std::vector<int> steepest_drops(std::span<const Size> sizes, int most) {
  const auto steeper = [&](int one, int other) {
    return std::pair(sizes[one] - sizes[one - 1], one) <
           std::pair(sizes[other] - sizes[other - 1], other);
  };
  std::vector<int> kept;
  for (int job = 1; job < std::ssize(sizes); ++job) {
    if (std::ssize(kept) == most) {
      if (!steeper(job, kept.back())) continue;
      kept.pop_back();
    }
    kept.insert(std::ranges::upper_bound(kept, job, steeper), job);
  }
  return kept;
}

}  // namespace

Size sand_bound(std::span<const Size> sizes, int machines, int counted) {
  return sand_bound_from_sums(prefix_sums(sizes), machines, counted);
}

Size best_sand_bound(std::span<const Size> sizes, int machines) {
  const std::vector<Size> before = prefix_sums(sizes);
  Size bound = before.back() / machines;
  for (const int counted : steepest_drops(sizes, std::clamp(2'000'000 / machines, 1, 64))) {
    bound = std::min(bound, sand_bound_from_sums(before, machines, counted));
  }
  return bound;
}

Size subset_sum_bound(std::span<const Size> sizes, Target bound, Size reached) {
  constexpr Size most_steps = 4'000'000;
  const Size words = std::max(bound.load, reached) / 64 + 1;
  if (words > most_steps / (std::ssize(sizes) + 1)) return bound.load;
  std::vector<std::uint64_t> sums(words);
  sums[0] = 1;
  const auto is_sum = [&](Size sum) { return (sums[sum / 64] >> (sum % 64) & 1) != 0; };
  for (const Size size : sizes) {
    const Size whole = size / 64;
    const Size bits = size % 64;
    for (Size word = words - 1; word >= whole; --word) {
      const std::uint64_t below = word > whole ? sums[word - whole - 1] : 0;
      sums[word] |= sums[word - whole] << bits | below >> 1 >> (63 - bits);
    }
    if (is_sum(bound.load)) return bound.load;
  }
  while (bound.load != reached && !is_sum(bound.load)) bound = bound.eased_by(1);
  return bound.load;
}

}  // namespace fairgrid::identical
