#pragma once

#include <utility>
#include <vector>

#include "algorithms/core/budget.hpp"

namespace fairgrid::fair_allocation {

/// A key, and a job or machine. Ties go to the lower index, so every library sorts these alike.
using Keyed = std::pair<double, int>;

/// The indices by rising key. A long list is split at medians first, so that a stop need not wait
/// for the whole sort; the order is then of no use.
std::vector<int> sorted_by_key(std::vector<Keyed> keyed, Stop stop);

}  // namespace fairgrid::fair_allocation
