// Rules that leave few ways to fill a machine, and lose no target that could be reached.
// docs/machine-covering.md says why. Sizes run from largest to smallest.
#pragma once

#include "algorithms/identical/subset_sums.hpp"
#include "algorithms/machine_covering/instance.hpp"

namespace fairgrid::machine_covering {

/// Some machine holds k of the (k - 1) m + 1 largest jobs. If even the smallest k of those reach
/// `target`, they may have a machine to themselves. Returns them, for the least such k.
std::optional<Subset> forced_machine(std::span<const Size> sizes, Members jobs, int machines,
                                     Size target);

/// Some machine holds at most n / m jobs. Lists the sets of so few that reach `least`, would not
/// without their smallest job, and do not pass `most`. Nothing, if the budget ends.
std::optional<std::vector<Subset>> sparse_machines(std::span<const Size> sizes, Members jobs,
                                                   int machines, Size least, Size most,
                                                   Budget& budget);

/// Whether the machine with the largest of `jobs` would still reach `target` after giving away
/// another of its jobs, or after trading one for a smaller job from elsewhere.
bool is_dominated(std::span<const Size> sizes, Members jobs, Subset machine, Size target);

}  // namespace fairgrid::machine_covering
