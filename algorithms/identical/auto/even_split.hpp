// N. Karmarkar and R. M. Karp, "The differencing method of set partitioning", report UCB/CSD
//   82/113, University of California, Berkeley, 1982.
#pragma once

#include <optional>
#include <vector>

#include "algorithms/core/budget.hpp"
#include "algorithms/identical/instance.hpp"

namespace fairgrid::identical {

struct Split {
  Size difference = 0;
  std::vector<bool> side;
};

/// Splits the numbers into two sides of nearly equal sum. Karmarkar and Karp's differencing leaves
/// `exact` numbers, at most 44, and those are split optimally. Nothing, if the budget ends.
std::optional<Split> even_split(const std::vector<Size>& numbers, int exact, Budget& budget);

}  // namespace fairgrid::identical
