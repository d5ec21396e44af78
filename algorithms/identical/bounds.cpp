#include "algorithms/identical/bounds.hpp"

#include <cassert>
#include <numeric>

namespace fairgrid::identical {
namespace {

Size divided_up(Size total, Size parts) { return (total + parts - 1) / parts; }

Size smallest_load_at_most(const std::vector<Size>& before, int machines) {
  const auto jobs = static_cast<int>(before.size()) - 1;
  if (jobs < machines) return 0;
  Size bound = before[jobs];
  // The d largest jobs touch at most d machines, so m - d machines share at most the other jobs.
  for (int dropped = 0; dropped < machines; ++dropped) {
    const int sharing = machines - dropped;
    const int shared = jobs - dropped;
    bound = std::min(bound, (before[jobs] - before[dropped]) / sharing);
    // Those with the fewest jobs hold at most an even share each, at best the largest ones.
    const int fewest = sharing - shared % sharing;
    const int held = fewest * (shared / sharing);
    bound = std::min(bound, (before[dropped + held] - before[dropped]) / fewest);
  }
  return bound;
}

Size makespan_at_least(const std::vector<Size>& before, int machines) {
  const auto jobs = static_cast<int>(before.size()) - 1;
  Size bound = divided_up(before[jobs], machines);
  // Of the q m + r largest jobs, the r machines with the most hold at least q + 1 each, at best the
  // smallest ones.
  for (int counted = 1, fullest = 1, each = 1; counted <= jobs; ++counted, ++fullest) {
    if (fullest > machines) {
      fullest = 1;
      ++each;
    }
    const Size held = before[counted] - before[counted - fullest * each];
    if (held > __int128_t{bound} * fullest) bound = divided_up(held, fullest);
  }
  return bound;
}

/// Martello and Toth's L2. For each size k, jobs above capacity - k share no bin with jobs of at
/// least k, and jobs above half the capacity share none with each other.
Size bins_by_volume(std::span<const Size> sizes, const std::vector<Size>& before, Size capacity) {
  const Size large =
      std::ranges::partition_point(sizes, [&](Size size) { return 2 * size > capacity; }) -
      sizes.begin();
  Size bound = large;
  Size alone = large;
  for (Size job = large; job < std::ssize(sizes); ++job) {
    while (alone > 0 && sizes[alone - 1] + sizes[job] <= capacity) --alone;
    bound = std::max(bound, alone + divided_up(before[job + 1] - before[alone], capacity));
  }
  return bound;
}

}  // namespace

std::vector<Size> prefix_sums(std::span<const Size> sizes) {
  assert(std::ranges::is_sorted(sizes, std::greater{}));
  std::vector<Size> before(sizes.size() + 1);
  std::partial_sum(sizes.begin(), sizes.end(), before.begin() + 1);
  return before;
}

Size common_divisor(std::span<const Size> sizes) {
  Size divisor = 0;
  for (const Size size : sizes) {
    divisor = std::gcd(divisor, size);
    if (divisor == 1) break;
  }
  return std::max<Size>(divisor, 1);
}

int bins_bound(std::span<const Size> sizes, Size capacity) {
  const std::vector<Size> before = prefix_sums(sizes);
  if (before.back() == 0) return 1;
  capacity -= capacity % common_divisor(sizes);
  auto bins = static_cast<int>(bins_by_volume(sizes, before, capacity));
  // Gallops past the numbers of bins that counting rules out.
  for (int step = 1; step > 0;) {
    const bool too_few = makespan_at_least(before, bins + step - 1) > capacity;
    bins += too_few ? step : 0;
    step = too_few ? 2 * step : step / 2;
  }
  return bins;
}

Size counting_bound(Sense sense, std::span<const Size> sizes, int machines) {
  const std::vector<Size> before = prefix_sums(sizes);
  // Every load is a multiple of it.
  const Size divisor = common_divisor(sizes);
  return divisor * (sense == Sense::maximise
                        ? smallest_load_at_most(before, machines) / divisor
                        : divided_up(makespan_at_least(before, machines), divisor));
}

}  // namespace fairgrid::identical
