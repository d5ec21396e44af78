// Finds subset-row cuts that a fractional schedule breaks.
//
// M. Jepsen, B. Petersen, S. Spoorendonk and D. Pisinger, "Subset-row inequalities applied to the
//   vehicle-routing problem with time windows", Operations Research 56(2), 2008.
#pragma once

#include <map>

#include "algorithms/identical/auto/bundles.hpp"
#include "algorithms/identical/auto/pattern_lp.hpp"

namespace fairgrid::identical {

/// For two kinds, the smaller first, how many machines hold both.
using Affinities = std::map<std::pair<int, int>, double>;
Affinities affinities_in(std::span<const PatternLp::Use> uses);

/// Up to `most`, the most broken first, and few on any one kind.
std::vector<Triple> broken_cuts(std::span<const PatternLp::Use> uses, const Stock& stock, int most,
                                Budget& budget);

}  // namespace fairgrid::identical
