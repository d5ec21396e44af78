#pragma once

#include "algorithms/core/problem.hpp"
#include "algorithms/fair_allocation/instance.hpp"

namespace fairgrid::fair_allocation {

/// Raises the total benefit without lowering the lowest score. Even with no budget, it leaves no
/// job unassigned that fits somewhere.
Solution use_leftovers(const Instance& instance, Solution machine_of, Random& random,
                       Budget& budget);

}  // namespace fairgrid::fair_allocation
