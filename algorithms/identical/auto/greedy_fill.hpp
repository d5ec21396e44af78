#pragma once

#include "algorithms/identical/auto/incumbent.hpp"

namespace fairgrid::identical {

/// For covering. Bisects on a target, and brings one machine after another up to it while the jobs
/// last. It proves nothing, but comes close where thousands of machines hold a few jobs each.
void fill_greedily(Incumbent& incumbent, Budget& budget);

}  // namespace fairgrid::identical
