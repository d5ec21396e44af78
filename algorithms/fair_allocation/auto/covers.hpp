#pragma once

#include <optional>

#include "algorithms/core/budget.hpp"
#include "algorithms/fair_allocation/instance.hpp"

namespace fairgrid::fair_allocation {

/// A bit for each job.
using JobSet = std::uint64_t;
inline constexpr int most_jobs_in_set = 64;

/// The machine's covers: the sets of jobs that fit it and score above `score`, and would not with
/// a job fewer. Gives up if there are more than `most`, or the budget ends.
std::optional<std::vector<JobSet>> list_covers(const Instance& instance, int machine, double score,
                                               std::size_t most, Budget& budget);

}  // namespace fairgrid::fair_allocation
