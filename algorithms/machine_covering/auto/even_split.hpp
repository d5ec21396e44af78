#pragma once

#include <optional>
#include <vector>

#include "algorithms/core/budget.hpp"
#include "algorithms/machine_covering/instance.hpp"

namespace fairgrid::machine_covering {

struct Split {
  Size difference = 0;
  std::vector<bool> side;
};

/// Splits the numbers into two sides of nearly equal sum. Karmarkar and Karp's differencing leaves
/// `exact` numbers, at most 44, and those are split optimally. Nothing, if the budget ends.
std::optional<Split> even_split(const std::vector<Size>& numbers, int exact, Budget& budget);

}  // namespace fairgrid::machine_covering
