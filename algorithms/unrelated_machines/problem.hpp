#pragma once

#include "algorithms/core/problem.hpp"

namespace fairgrid::unrelated_machines {

Problem problem();

Algorithm subgradient();
Algorithm lagrangian_search();
Algorithm land_doig();
Algorithm mip();
Algorithm automatic();

}  // namespace fairgrid::unrelated_machines
