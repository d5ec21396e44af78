// Upper bounds on the smallest load that go beyond counting_bound. docs/machine-covering.md says
// why each is valid. Sizes run from largest to smallest.
#pragma once

#include <span>

#include "algorithms/machine_covering/instance.hpp"

namespace fairgrid::machine_covering {

/// Counts only the first `counted` jobs, and lets the rest flow to the machines that hold fewest.
Size sand_bound(std::span<const Size> sizes, int machines, int counted);

/// The least sand_bound over the places where the sizes drop most.
Size best_sand_bound(std::span<const Size> sizes, int machines);

/// The largest sum of some jobs that is at most `bound`; or `bound`, if no table is small enough.
Size subset_sum_bound(std::span<const Size> sizes, Size bound);

}  // namespace fairgrid::machine_covering
