// Martello and Toth's reduction, for bins of one or two jobs.
//
// S. Martello and P. Toth, "Lower bounds and reduction procedures for the bin packing problem",
//   Discrete Applied Mathematics 28(1), 1990.
#pragma once

#include "algorithms/identical/target.hpp"

namespace fairgrid::identical {

/// A job shares a bin with the largest one that fits beside it, if that fills the bin or no two
/// fit. Any other companions could trade places with that one.
struct ForcedBins {
  /// `sizes` run from largest to smallest, and each fits a bin.
  ForcedBins(std::span<const Size> sizes, Size capacity);

  /// The bin of each job, given the bin of each of the kernel's. Jobs of size 0 join bin 0.
  [[nodiscard]] Solution expand(SolutionView kernel_solution) const;

  /// The other jobs' sizes, which are positive and in order. There may be none.
  std::vector<Size> kernel;
  int bins = 0;
  /// `no_machine` for the kernel's jobs.
  Solution bin_of;
};

}  // namespace fairgrid::identical
