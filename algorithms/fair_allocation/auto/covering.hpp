// Without their capacities, equal machines pose machine covering, with the benefits as sizes.
#pragma once

#include "algorithms/fair_allocation/auto/incumbent.hpp"

namespace fairgrid::fair_allocation {

/// Whether the machines are all alike, and have room to spare for all of the work.
bool resembles_covering(const Instance& instance);

/// Takes machine covering's bound, and what fits of its schedule. Returns whether all of it fitted,
/// so that more work may pay. The machines must be alike, and some job with a benefit must fit.
bool solve_as_covering(const Instance& instance, Incumbent& incumbent, Random& random,
                       Budget& budget);

}  // namespace fairgrid::fair_allocation
