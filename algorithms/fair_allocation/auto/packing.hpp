#pragma once

#include "algorithms/core/problem.hpp"
#include "algorithms/fair_allocation/instance.hpp"
#include "algorithms/search/decision.hpp"

namespace fairgrid::fair_allocation {

/// Searches exhaustively for an assignment in which every machine scores above `score`. Gives up
/// at once beyond 64 jobs.
SearchResult pack_above(const Instance& instance, double score, Budget& budget);

}  // namespace fairgrid::fair_allocation
