#pragma once

#include "algorithms/identical/target.hpp"

namespace fairgrid::identical {

/// An upper bound on the smallest load, or a lower bound on the makespan, in linear time. `sizes`
/// run from largest to smallest.
Size counting_bound(Sense sense, std::span<const Size> sizes, int machines);

/// A lower bound on the bins that hold the jobs, and at least 1. `sizes` run from largest to
/// smallest, and each fits a bin.
int bins_bound(std::span<const Size> sizes, Size capacity);

/// For each number of jobs, from none to all, the sum of so many of the largest.
std::vector<Size> prefix_sums(std::span<const Size> sizes);

/// 1 if all sizes are zero.
Size common_divisor(std::span<const Size> sizes);

}  // namespace fairgrid::identical
