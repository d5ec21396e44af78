#pragma once

#include "algorithms/identical/auto/schedule.hpp"

namespace fairgrid::identical {

/// Shares some jobs of two machines anew, and never widens the difference between them. Each step
/// of `strength`, from 0, about doubles the work.
void split_pair(Schedule& schedule, int one, int other, int strength, Random& random,
                Budget& budget);

/// Splits the jobs of the worst machine and a partner, again and again, until every load meets
/// `enough` or no partner helps.
void rebalance(Schedule& schedule, Target enough, int strength, Random& random, Budget& budget);

}  // namespace fairgrid::identical
