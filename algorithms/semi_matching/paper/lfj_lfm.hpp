#pragma once

#include "algorithms/semi_matching/costs.hpp"

namespace fairgrid::semi_matching {

/// Once told to stop, it gives each remaining job its first machine.
Solution least_flexible_first(const Instance& instance, const Costs& costs, Run& run);

}  // namespace fairgrid::semi_matching
