// Under a limit on moves: depth-first search over the items that move, from the largest down. Once
// the large ones stay, the machines outside their limits need more moves than are left.
#pragma once

#include "algorithms/balance/model.hpp"
#include "algorithms/search/decision.hpp"

namespace fairgrid::balance {

SearchResult search_moves(const Model& model, const Limits& limits, Budget& budget);

}  // namespace fairgrid::balance
