// The two classic rules for packing bins. Sizes run from largest to smallest, and each fits a bin.
//
// D. S. Johnson, A. Demers, J. D. Ullman, M. R. Garey and R. L. Graham, "Worst-case performance
//   bounds for simple one-dimensional packing algorithms", SIAM Journal on Computing 3(4), 1974.
#pragma once

#include "algorithms/identical/target.hpp"

namespace fairgrid::identical {

/// Each job goes into the first bin with room for it. Nothing, if that takes more than `bins`.
std::optional<Solution> first_fit_decreasing(std::span<const Size> sizes, Size capacity, int bins);
Solution first_fit_decreasing(std::span<const Size> sizes, Size capacity);

/// Each job goes into the fullest bin with room for it, and of those the first.
Solution best_fit_decreasing(std::span<const Size> sizes, Size capacity);

}  // namespace fairgrid::identical
