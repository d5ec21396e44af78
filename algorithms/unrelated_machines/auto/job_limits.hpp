// Where times differ little, each machine has room for just so many jobs. The plain LP evens out
// the loads with slivers of jobs beyond those limits, so its prices mislead both searches.
#pragma once

#include <optional>

#include "algorithms/unrelated_machines/auto/prices.hpp"

namespace fairgrid::unrelated_machines {

/// How many jobs each machine can hold within `capacity`, taking its shortest. Nothing if that
/// leaves a place to spare, since the limits then seldom bind, or if a stop came first.
std::optional<std::vector<int>> tight_job_limits(const Instance& instance, Time capacity,
                                                 Stop stop);

/// Prices from the LP with these limits. Clp solves it on `pairs` alone and only suggests them:
/// they hold for all pairs. Nothing if that LP has no solution, or a stop came first.
std::optional<TimePrices> prices_with_limits(const Instance& instance, Time capacity,
                                             const Pairs& pairs, std::span<const int> limits,
                                             Stop stop);

/// Pivots grow with the jobs, and so does the cost of each.
inline std::int64_t usual_lp_work(const Instance& instance) {
  return std::int64_t{200} * instance.jobs() * instance.jobs();
}

}  // namespace fairgrid::unrelated_machines
