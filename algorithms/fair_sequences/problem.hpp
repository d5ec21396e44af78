#pragma once

#include "algorithms/core/problem.hpp"

namespace fairgrid::fair_sequences {

Problem problem();

Algorithm iterative();
Algorithm iterative_2();
Algorithm mip();
Algorithm automatic();

}  // namespace fairgrid::fair_sequences
