#pragma once

#include "algorithms/core/problem.hpp"
#include "algorithms/fair_allocation/paper/ranking.hpp"

namespace fairgrid::fair_allocation {

/// iSMART's assignment; after a stop, the part of it that was made by then.
Solution lowest_score_first(const Instance& instance, Stop stop, Merit merit = Merit::benefit);

Algorithm ismart();

}  // namespace fairgrid::fair_allocation
