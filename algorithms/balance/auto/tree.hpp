// Depth-first search that places one item at a time, the one with the fewest machines left. It
// needs next to no memory, and is at its best where the rules, not the sums, leave few choices.
#pragma once

#include "algorithms/balance/model.hpp"
#include "algorithms/search/decision.hpp"

namespace fairgrid::balance {

SearchResult search_tree(const Model& model, const Limits& limits, Budget& budget);

}  // namespace fairgrid::balance
