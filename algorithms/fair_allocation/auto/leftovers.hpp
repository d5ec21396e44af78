#pragma once

#include "algorithms/core/problem.hpp"
#include "algorithms/fair_allocation/auto/guidance.hpp"

namespace fairgrid::fair_allocation {

/// Raises the total benefit without lowering the lowest score. Even with no budget, it leaves no
/// job unassigned that fits somewhere.
Solution use_leftovers(const Instance& instance, const Guidance& guidance, Solution machine_of,
                       Random& random, Budget& budget);

}  // namespace fairgrid::fair_allocation
