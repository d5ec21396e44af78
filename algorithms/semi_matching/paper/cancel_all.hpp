#pragma once

#include "algorithms/semi_matching/schedule.hpp"

namespace fairgrid::semi_matching {

/// Makes any complete schedule optimal, unless the budget runs out. Returns whether it did.
bool cancel_all_paths(const Instance& instance, const Costs& costs, Schedule& schedule,
                      Budget& budget);

}  // namespace fairgrid::semi_matching
