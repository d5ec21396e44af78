#pragma once

#include "algorithms/semi_matching/schedule.hpp"

namespace fairgrid::semi_matching {

/// MEC3 with its early stop, which ends too when no slot in use costs more than `floor`. Returns
/// whether it got there within the budget.
bool lower_peak(const Instance& instance, const Costs& costs, double floor, Schedule& schedule,
                Budget& budget);

}  // namespace fairgrid::semi_matching
