#pragma once

#include <limits>

#include "algorithms/identical/sorted_jobs.hpp"
#include "algorithms/machine_covering/instance.hpp"

namespace fairgrid::machine_covering {

/// What is left without jobs of size zero, jobs that may have a machine to themselves, and the
/// sizes' common divisor. The optimum is the smaller of `cap` and `divisor` times the kernel's.
struct Reduction {
  explicit Reduction(const SortedJobs& sorted);

  /// The machine of each rank, given the machine of each of the kernel's jobs.
  [[nodiscard]] Solution expand(SolutionView kernel_solution) const;

  /// Its sizes are positive, and run from largest to smallest.
  Instance kernel;
  int ranks;
  /// So many of the largest jobs have a machine each.
  int alone = 0;
  Size cap = std::numeric_limits<Size>::max();
  Size divisor = 0;
};

}  // namespace fairgrid::machine_covering
