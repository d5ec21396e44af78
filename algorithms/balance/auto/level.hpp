#pragma once

#include "algorithms/balance/auto/schedule.hpp"

namespace fairgrid::balance {

/// Brings the loads of pairs of machines closer, until that fails for a while. The schedule must
/// meet the limits, and goes on doing so. Its range of loads gets no wider.
void level(const Instance& instance, Limits limits, int bits, Schedule& schedule, Random& random,
           Budget& budget);

}  // namespace fairgrid::balance
