#pragma once

#include "algorithms/core/problem.hpp"
#include "algorithms/fair_allocation/instance.hpp"

namespace fairgrid::fair_allocation {

/// The lowest score and the total benefit. With the algorithms it shares only the rule for what
/// fits.
Evaluation check(const Instance& instance, SolutionView machine_of);

}  // namespace fairgrid::fair_allocation
