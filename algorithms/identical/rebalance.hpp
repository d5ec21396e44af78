#pragma once

#include "algorithms/identical/schedule.hpp"

namespace fairgrid::identical {

/// Splits the jobs of the least loaded machine and a partner evenly, again and again, until every
/// load is `enough` or no partner helps. Each step of `strength`, from 0, about doubles the work
/// of a split.
void rebalance(Schedule& schedule, Size enough, int strength, Random& random, Budget& budget);

}  // namespace fairgrid::identical
