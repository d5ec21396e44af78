#pragma once

#include "algorithms/core/problem.hpp"
#include "algorithms/fair_allocation/instance.hpp"

namespace fairgrid::fair_allocation {

std::vector<Parameter> grid();

/// An instance of the thesis's section 5.1, for a cell of that grid.
Instance generate(const Settings& cell, Random& random);

}  // namespace fairgrid::fair_allocation
