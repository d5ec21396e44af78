// Rules that leave few ways to fill a machine, and lose no target that could be reached.
// docs/identical-solver.md says why. Sizes run from largest to smallest.
#pragma once

#include "algorithms/identical/auto/subset_sums.hpp"
#include "algorithms/identical/target.hpp"

namespace fairgrid::identical {

/// For covering. Some machine holds k of the (k - 1) m + 1 largest jobs. If even the smallest k of
/// those reach `target`, they may have a machine to themselves. Returns them, for the least such k.
std::optional<Subset> forced_machine(std::span<const Size> sizes, Members jobs, int machines,
                                     Size target);

/// Some machine holds at most n / m jobs, and some at least so many. Lists the sets in the window
/// that the harder of the two could be: for covering the first, with no job to spare, and for the
/// makespan the second. Nothing, if the budget ends.
std::optional<std::vector<Subset>> strained_machines(Sense sense, std::span<const Size> sizes,
                                                     Members jobs, int machines, Window window,
                                                     Budget& budget);

/// Whether the machine would still meet the target after a trade that relieves the others: in
/// covering, giving away a job or taking a smaller one for it; for the makespan, taking one more
/// job or a larger one. It keeps `anchor`, which is one job.
bool is_dominated(std::span<const Size> sizes, Members jobs, Subset machine, Members anchor,
                  Target target);

}  // namespace fairgrid::identical
