#pragma once

#include "algorithms/core/problem.hpp"
#include "algorithms/fair_allocation/auto/guidance.hpp"

namespace fairgrid::fair_allocation {

/// One cooling from `start`, as long as the budget, unless the bound is met. Returns the fairest
/// assignment seen. The bound must be positive.
Solution anneal(const Instance& instance, const Guidance& guidance, Solution start, double bound,
                Random& random, Budget& budget);

}  // namespace fairgrid::fair_allocation
