#pragma once

#include "algorithms/identical/auto/schedule.hpp"

namespace fairgrid::identical {

/// Re-splits pairs of machines at random without raising the total by which they miss `target`. A
/// miss so wanders from machine to machine until some slack absorbs it. Says whether every machine
/// meets the target.
bool walk_to(Target target, Schedule& schedule, Random& random, Budget& budget);

}  // namespace fairgrid::identical
