#pragma once

#include "algorithms/core/problem.hpp"

namespace fairgrid::machine_covering {

Problem problem();

Algorithm multifit();
Algorithm probabilistic();
Algorithm mip();
Algorithm automatic();

}  // namespace fairgrid::machine_covering
