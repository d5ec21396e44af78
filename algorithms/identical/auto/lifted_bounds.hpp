// Bounds that go beyond counting_bound. docs/identical-solver.md says
// why each is valid. Sizes run from largest to smallest.
#pragma once

#include <span>

#include "algorithms/identical/target.hpp"

namespace fairgrid::identical {

/// For covering. Counts only the first `counted` jobs, and lets the rest flow to the machines that
/// hold fewest.
Size sand_bound(std::span<const Size> sizes, int machines, int counted);

/// The least sand_bound over the places where the sizes drop most.
Size best_sand_bound(std::span<const Size> sizes, int machines);

/// The first sum of some jobs on the way from `bound` to `reached`, which is a schedule's
/// objective. It is `bound` itself if no table is small enough.
Size subset_sum_bound(std::span<const Size> sizes, Target bound, Size reached);

}  // namespace fairgrid::identical
