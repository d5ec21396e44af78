#pragma once

#include "algorithms/semi_matching/costs.hpp"

namespace fairgrid::semi_matching {

Solution least_flexible_first(const Instance& instance, const Costs& costs, Random& random);

}  // namespace fairgrid::semi_matching
