#pragma once

#include "algorithms/core/problem.hpp"

namespace fairgrid::fair_sequences {

/// A sequence of this length that comes close to the deadlines. The length must be open.
Solution spread_evenly(std::span<const int> deadlines, int length, Random& random);

}  // namespace fairgrid::fair_sequences
