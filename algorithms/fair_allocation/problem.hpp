#pragma once

#include "algorithms/core/problem.hpp"

namespace fairgrid::fair_allocation {

Problem problem();

Algorithm genetic();
Algorithm lp();
Algorithm mip();
Algorithm auto_solver();

}  // namespace fairgrid::fair_allocation
