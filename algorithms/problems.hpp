#pragma once

#include <vector>

#include "algorithms/core/problem.hpp"

namespace fairgrid {

/// The problems that ship with fairgrid, each with its algorithms.
std::vector<Problem> built_in_problems();

}  // namespace fairgrid
