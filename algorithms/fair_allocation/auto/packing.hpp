#pragma once

#include "algorithms/core/problem.hpp"
#include "algorithms/fair_allocation/instance.hpp"

namespace fairgrid::fair_allocation {

struct Packing {
  std::optional<Solution> solution;
  /// There is no such assignment. With neither this nor a solution, the search gave up.
  bool impossible = false;
};

/// Searches exhaustively for an assignment in which every machine scores above `score`. Gives up
/// at once beyond 64 jobs.
Packing pack_above(const Instance& instance, double score, Budget& budget);

}  // namespace fairgrid::fair_allocation
