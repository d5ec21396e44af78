#include "algorithms/machine_covering/auto/lifted_bounds.hpp"

#include <algorithm>
#include <numeric>

namespace fairgrid::machine_covering {
namespace {

std::vector<Size> prefix_sums(std::span<const Size> sizes) {
  std::vector<Size> before(sizes.size() + 1);
  std::partial_sum(sizes.begin(), sizes.end(), before.begin() + 1);
  return before;
}

Size sand_bound_from_sums(const std::vector<Size>& before, int machines, int counted) {
  const auto jobs = static_cast<int>(before.size()) - 1;
  // Leaves out the machines with the `dropped` largest jobs, and then, of those that hold fewest,
  // the machines with the `lumps` largest jobs of the sand.
  const auto mean_of_fewest = [&](int dropped, int lumps) {
    const int sharing = machines - dropped;
    const int shared = counted - dropped;
    const int fewest = sharing - shared % sharing - lumps;
    const Size held = before[dropped + fewest * (shared / sharing)] - before[dropped];
    return (held + before[jobs] - before[counted + lumps]) / fewest;
  };
  Size bound = before[jobs] / machines;
  for (int dropped = 0; dropped <= std::min(machines - 1, counted); ++dropped) {
    bound = std::min(bound, mean_of_fewest(dropped, 0));
  }
  const int most_lumps = std::min(jobs - counted, machines - counted % machines - 1);
  for (int lumps = 1; lumps <= most_lumps; ++lumps) {
    bound = std::min(bound, mean_of_fewest(0, lumps));
  }
  return bound;
}

}  // namespace

Size sand_bound(std::span<const Size> sizes, int machines, int counted) {
  return sand_bound_from_sums(prefix_sums(sizes), machines, counted);
}

Size best_sand_bound(std::span<const Size> sizes, int machines) {
  const auto jobs = static_cast<int>(sizes.size());
  const int tried = std::min(jobs - 1, std::clamp(2'000'000 / machines, 1, 64));
  std::vector<std::pair<Size, int>> drops;
  for (int job = 1; job < jobs; ++job) drops.emplace_back(sizes[job] - sizes[job - 1], job);
  const std::vector<Size> before = prefix_sums(sizes);
  Size bound = before[jobs] / machines;
  if (tried > 0) std::ranges::partial_sort(drops, drops.begin() + tried);
  for (int place = 0; place < tried; ++place) {
    bound = std::min(bound, sand_bound_from_sums(before, machines, drops[place].second));
  }
  return bound;
}

Size subset_sum_bound(std::span<const Size> sizes, Size bound) {
  constexpr Size most_steps = 4'000'000;
  const Size words = bound / 64 + 1;
  if (words > most_steps / (std::ssize(sizes) + 1)) return bound;
  std::vector<std::uint64_t> sums(words);
  sums[0] = 1;
  const auto reached = [&](Size sum) { return (sums[sum / 64] >> (sum % 64) & 1) != 0; };
  for (const Size size : sizes) {
    const Size whole = size / 64;
    const Size bits = size % 64;
    for (Size word = words - 1; word >= whole; --word) {
      const std::uint64_t below = word > whole ? sums[word - whole - 1] : 0;
      sums[word] |= sums[word - whole] << bits | below >> 1 >> (63 - bits);
    }
    if (reached(bound)) return bound;
  }
  while (!reached(bound)) --bound;
  return bound;
}

}  // namespace fairgrid::machine_covering
