#pragma once

#include "algorithms/machine_covering/auto/schedule.hpp"

namespace fairgrid::machine_covering {

/// Re-splits pairs of machines at random without raising their total shortfall below `target`. A
/// shortfall so wanders from machine to machine until a surplus absorbs it. Says whether every
/// machine reached the target.
bool walk_to(Size target, Schedule& schedule, Random& random, Budget& budget);

}  // namespace fairgrid::machine_covering
