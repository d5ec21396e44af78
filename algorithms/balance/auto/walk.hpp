// A local search through schedules that break limits. It mends one machine at a time, by the best
// move or swap or by splitting a pair afresh. Where nothing helps, that machine's faults weigh
// more.
//
// P. Morris, "The breakout method for escaping from local minima", AAAI, 1993.
#pragma once

#include "algorithms/balance/auto/schedule.hpp"

namespace fairgrid::balance {

/// Says whether the schedule has come to meet the limits. Splits list up to 2^`bits` sums.
bool walk_to(const Instance& instance, const Limits& limits, int bits, Schedule& schedule,
             Random& random, Budget& budget);

}  // namespace fairgrid::balance
