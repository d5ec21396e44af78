// Bin packing by the searches for identical machines, for any problem to call. They decide whether
// the jobs fit so many machines; here the target stays, and the number of machines changes.
#pragma once

#include "algorithms/core/problem.hpp"
#include "algorithms/identical/auto/auto.hpp"

namespace fairgrid::identical {

/// A solver that calls it has this in its own revision.
inline constexpr int fewest_revision = revision_with(1, {auto_revision});

/// A bin for each item, from 0 and with none skipped, and a valid bound on the number of bins. The
/// run's trace hears of both; of the run it uses only that, and the random numbers. There must be
/// an item, the capacity is at least 1, each size is from 0 to the capacity, and their sum is
/// below 2^62. `options` are those of PackingOptions.
Answer pack_into_fewest(std::span<const Size> sizes, Size capacity, Run& run, Budget& budget,
                        const Settings& options = {});

}  // namespace fairgrid::identical
