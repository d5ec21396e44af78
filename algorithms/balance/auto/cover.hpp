// Lists every machine's patterns, and looks for some that hold each item once. Narrow limits leave
// few patterns, so this is the search for few jobs on each machine, or sizes of many digits.
#pragma once

#include "algorithms/balance/model.hpp"
#include "algorithms/search/decision.hpp"

namespace fairgrid::balance {

SearchResult search_cover(const Model& model, const Limits& limits, Budget& budget);

}  // namespace fairgrid::balance
