#pragma once

#include <vector>

#include "algorithms/core/problem.hpp"

namespace fairgrid {

/// The problems that ship with fairgrid, each with its algorithms and forms. The readers are in
/// io/instances, and so is this function.
std::vector<Problem> built_in_problems();

}  // namespace fairgrid
