#pragma once

#include "algorithms/machine_covering/auto/incumbent.hpp"

namespace fairgrid::machine_covering {

/// Bisects on a target, and brings one machine after another up to it while the jobs last. It
/// proves nothing, but comes close where thousands of machines hold a few jobs each.
void cover_greedily(Incumbent& incumbent, Budget& budget);

}  // namespace fairgrid::machine_covering
