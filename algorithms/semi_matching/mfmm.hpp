#pragma once

#include "algorithms/semi_matching/schedule.hpp"

namespace fairgrid::semi_matching {

/// Lowers a complete schedule's dearest slot as far as it goes, given that it cannot go below
/// `floor`. Returns whether it got there within the budget.
bool bisect_peak(const Instance& instance, const Costs& costs, double floor, Schedule& schedule,
                 Budget& budget);

}  // namespace fairgrid::semi_matching
