#pragma once

#include "algorithms/core/budget.hpp"
#include "algorithms/fair_allocation/instance.hpp"

namespace fairgrid::fair_allocation {

/// Lowers a bound to the nearest score that some machine can have, if the benefits have at most
/// six decimals.
double attainable_score(const Instance& instance, double bound);

/// The LP bound, as far as the budget allows, tightened by what whole jobs imply.
double score_bound(const Instance& instance, Budget& budget);

}  // namespace fairgrid::fair_allocation
