#pragma once

#include "algorithms/balance/model.hpp"

namespace fairgrid::balance {

/// Each item, the largest first, on the machine where its load is least, or for the goal `fewest`
/// the first with room. Under a limit on moves, items stay and then leave the fullest machines.
/// Every item is on a machine that it allows, but other rules may be broken.
Solution place_greedily(const Instance& instance, const Question& rules, Stop stop);

}  // namespace fairgrid::balance
