// The paper's methods, as far as they build on one another and `auto` on them.
#pragma once

#include "algorithms/semi_matching/schedule.hpp"

namespace fairgrid::semi_matching {

/// The jobs by rising number of machines.
std::vector<int> jobs_by_degree(const Instance& instance);

/// LFJ-LFM. Once told to stop, it gives each remaining job its first machine.
Solution least_flexible_first(const Instance& instance, const Costs& costs, Run& run);

/// CancelAll. Makes any complete schedule optimal, unless the budget runs out. Returns whether it
/// did.
bool cancel_all_paths(const Instance& instance, const Costs& costs, Schedule& schedule,
                      Budget& budget);

}  // namespace fairgrid::semi_matching
