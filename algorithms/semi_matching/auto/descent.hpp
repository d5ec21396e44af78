#pragma once

#include "algorithms/semi_matching/schedule.hpp"

namespace fairgrid::semi_matching {

/// MEC3 on a radix heap, which it can use because the dearest cost only falls. Slots up to `floor`
/// are left as they are. Returns whether the schedule became optimal within the budget.
bool descend(const Instance& instance, const Costs& costs, double floor, Schedule& schedule,
             Budget& budget);

}  // namespace fairgrid::semi_matching
