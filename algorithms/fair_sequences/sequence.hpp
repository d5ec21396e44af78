#pragma once

#include "algorithms/fair_sequences/instance.hpp"
#include "algorithms/search/incumbent.hpp"

namespace fairgrid::fair_sequences {

/// The longest gap of each symbol; 0 for one that never appears.
std::vector<int> longest_gaps(int symbols, SolutionView sequence);

Cost cost_of(const Instance& instance, SolutionView sequence);

/// Each symbol once.
Solution trivial_sequence(int symbols);

using Incumbent = IncumbentOf<Cost, Sense::minimise>;

/// Holds the trivial sequence.
Incumbent trivial_incumbent(const Instance& instance);

}  // namespace fairgrid::fair_sequences
