#pragma once

#include "algorithms/identical/schedule.hpp"

namespace fairgrid::identical {

/// Re-splits pairs of machines at random without raising their total shortfall below `target`. A
/// shortfall so wanders from machine to machine until a surplus absorbs it. Says whether every
/// machine reached the target.
bool walk_to(Size target, Schedule& schedule, Random& random, Budget& budget);

}  // namespace fairgrid::identical
