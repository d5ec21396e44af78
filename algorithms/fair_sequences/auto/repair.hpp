#pragma once

#include "algorithms/core/problem.hpp"

namespace fairgrid::fair_sequences {

/// Rearranges the sequence until it meets the deadlines or the budget ends, and says whether it
/// does. Either way the sequence keeps its length and every symbol.
bool repair(Solution& sequence, std::span<const int> deadlines, Random& random, Budget& budget);

}  // namespace fairgrid::fair_sequences
