#include "algorithms/machine_covering/bounds.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>

namespace fairgrid::machine_covering {

Size counting_bound(std::span<const Size> sizes, int machines) {
  assert(std::ranges::is_sorted(sizes, std::greater{}));
  const auto jobs = static_cast<int>(sizes.size());
  if (jobs < machines) return 0;
  std::vector<Size> before(jobs + 1);
  std::partial_sum(sizes.begin(), sizes.end(), before.begin() + 1);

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

  // Every load is a multiple of the sizes' common divisor.
  Size divisor = 0;
  for (int job = 0; job < jobs && divisor != 1; ++job) divisor = std::gcd(divisor, sizes[job]);
  return divisor == 0 ? 0 : bound - bound % divisor;
}

}  // namespace fairgrid::machine_covering
