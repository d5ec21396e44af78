#pragma once

#include "algorithms/machine_covering/auto/incumbent.hpp"

namespace fairgrid::machine_covering {

inline constexpr int most_jobs_for_subsets = 64;

/// An exact search for few jobs of any size.
void search_subsets(Incumbent& incumbent, Budget& budget);

}  // namespace fairgrid::machine_covering
