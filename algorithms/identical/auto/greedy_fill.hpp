#pragma once

#include "algorithms/identical/auto/incumbent.hpp"

namespace fairgrid::identical {

/// Bisects on a target, and fills one machine after another to meet it. It proves nothing, but
/// comes close where thousands of machines hold a few jobs each.
void fill_greedily(Incumbent& incumbent, Budget& budget);

/// Fills bins in that way until no job is left. Nothing, if the budget ends first.
std::optional<Solution> pack_greedily(const Instance& instance, Size capacity, Budget& budget);

}  // namespace fairgrid::identical
