#pragma once

#include "algorithms/core/budget.hpp"
#include "algorithms/search/decision.hpp"

namespace fairgrid::fair_sequences {

/// Decides all lengths at once. It suits few symbols, and gives up on a graph too large to hold.
/// The deadlines must ascend and be positive, and there must be two or more.
SearchResult search_state_graph(std::span<const int> deadlines, int max_length, Budget& budget);

}  // namespace fairgrid::fair_sequences
