// The paper's methods, as far as they build on one another and `auto` on them.
#pragma once

#include "algorithms/semi_matching/schedule.hpp"

namespace fairgrid::semi_matching {

/// LFJ-LFM. Once told to stop, it gives each remaining job its first machine.
Solution least_flexible_first(const Instance& instance, const Costs& costs, Run& run);

/// CancelAll. Makes any complete schedule optimal, unless the budget runs out. Returns whether it
/// did.
bool cancel_all_paths(const Instance& instance, const Costs& costs, Schedule& schedule,
                      Budget& budget);

/// MEC3 with its early stop, which ends too when no slot in use costs more than `floor`. Returns
/// whether it got there within the budget.
bool lower_peak(const Instance& instance, const Costs& costs, double floor, Schedule& schedule,
                Budget& budget);

}  // namespace fairgrid::semi_matching
