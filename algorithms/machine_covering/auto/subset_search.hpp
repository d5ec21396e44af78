#pragma once

#include "algorithms/machine_covering/auto/incumbent.hpp"

namespace fairgrid::machine_covering {

inline constexpr int most_jobs_for_subsets = 64;

/// An exact search for few jobs of any size. It lists up to `most_candidates` subsets at a time.
void search_subsets(Incumbent& incumbent, Budget& budget, int most_candidates = 1 << 17);

}  // namespace fairgrid::machine_covering
