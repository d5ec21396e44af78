#include "algorithms/machine_covering/auto/reduction.hpp"

#include <algorithm>
#include <numeric>

namespace fairgrid::machine_covering {

Reduction::Reduction(const SortedJobs& sorted) : ranks(static_cast<int>(sorted.sizes.size())) {
  const std::vector<Size>& sizes = sorted.sizes;
  const auto positive = static_cast<int>(std::ranges::find(sizes, 0) - sizes.begin());
  Size total = std::accumulate(sizes.begin(), sizes.end(), Size{0});
  for (; alone < std::min(positive, sorted.machines - 1); ++alone) {
    const int machines = sorted.machines - alone;
    const bool reaches_mean = sizes[alone] > (total - 1) / machines;
    const bool some_job_is_alone = positive - alone < 2 * machines;
    if (!reaches_mean && !some_job_is_alone) break;
    cap = sizes[alone];
    total -= cap;
  }

  kernel = {sorted.machines - alone, {sizes.begin() + alone, sizes.begin() + positive}};
  for (int job = 0; job < kernel.jobs() && divisor != 1; ++job) {
    divisor = std::gcd(divisor, kernel.sizes[job]);
  }
  divisor = std::max<Size>(divisor, 1);
  for (Size& size : kernel.sizes) size /= divisor;
}

Solution Reduction::expand(SolutionView kernel_solution) const {
  Solution machine_of_rank(ranks);
  std::iota(machine_of_rank.begin(), machine_of_rank.begin() + alone, kernel.machines);
  std::ranges::copy(kernel_solution, machine_of_rank.begin() + alone);
  return machine_of_rank;
}

}  // namespace fairgrid::machine_covering
