#pragma once

#include "algorithms/fair_allocation/lp/prices.hpp"

namespace fairgrid::fair_allocation {

/// The LP value of any instance for which `known_bound` is positive. The result is computed from
/// prices, so it is a valid bound whatever Clp's rounding, and also when the budget ends it early.
double sifted_bound(const Instance& instance, Goal goal, double known_bound, Budget& budget);

}  // namespace fairgrid::fair_allocation
