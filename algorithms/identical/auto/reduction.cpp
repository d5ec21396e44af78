#include "algorithms/identical/auto/reduction.hpp"

#include <algorithm>
#include <numeric>

#include "algorithms/identical/bounds.hpp"

namespace fairgrid::identical {

Reduction::Reduction(const SortedJobs& sorted) : ranks(static_cast<int>(sorted.sizes.size())) {
  const std::vector<Size>& sizes = sorted.sizes;
  const auto positive = static_cast<int>(std::ranges::find(sizes, 0) - sizes.begin());
  Size total = std::accumulate(sizes.begin(), sizes.end(), Size{0});
  for (; alone < std::min(positive, sorted.machines - 1); ++alone) {
    const int machines = sorted.machines - alone;
    const bool reaches_mean = sizes[alone] > (total - 1) / machines;
    const bool some_job_is_alone = positive - alone < 2 * machines;
    if (!reaches_mean && !some_job_is_alone) break;
    alone_sizes = {sizes[alone], sizes[0]};
    total -= sizes[alone];
  }

  kernel = {sorted.machines - alone, {sizes.begin() + alone, sizes.begin() + positive}};
  divisor = common_divisor(kernel.sizes);
  if (divisor == 1) return;
  for (Size& size : kernel.sizes) size /= divisor;
}

Size Reduction::restore(Sense sense, Size kernel_load) const {
  if (alone == 0) return divisor * kernel_load;
  return worse_of(sense, divisor * kernel_load,
                  worse_of(sense, alone_sizes.least, alone_sizes.most));
}

Solution Reduction::expand(SolutionView kernel_solution) const {
  Solution machine_of_rank(ranks);
  std::iota(machine_of_rank.begin(), machine_of_rank.begin() + alone, kernel.machines);
  std::ranges::copy(kernel_solution, machine_of_rank.begin() + alone);
  return machine_of_rank;
}

}  // namespace fairgrid::identical
