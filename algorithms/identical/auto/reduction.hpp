#pragma once

#include "algorithms/identical/sorted_jobs.hpp"
#include "algorithms/identical/target.hpp"

namespace fairgrid::identical {

/// What is left without jobs of size zero, jobs that may have a machine to themselves, and the
/// sizes' common divisor. An optimal schedule of the kernel expands to an optimal one, in both
/// problems.
struct Reduction {
  explicit Reduction(const SortedJobs& sorted);

  /// The machine of each rank, given the machine of each of the kernel's jobs.
  [[nodiscard]] Solution expand(SolutionView kernel_solution) const;

  /// The objective, given the kernel's. A bound translates in the same way.
  [[nodiscard]] Size restore(Sense sense, Size kernel_load) const;

  /// Its sizes are positive, and run from largest to smallest.
  Instance kernel;
  int ranks;
  /// So many of the largest jobs have a machine each.
  int alone = 0;
  /// Their sizes lie in it.
  Window alone_sizes;
  Size divisor = 1;
};

}  // namespace fairgrid::identical
