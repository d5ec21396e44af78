#pragma once

#include <cmath>

#include "algorithms/fair_sequences/auto/repair.hpp"
#include "algorithms/fair_sequences/auto/spread.hpp"

namespace fairgrid::fair_sequences {

/// An attempt with less than this for each place would end before it had repaired anything.
inline constexpr std::int64_t least_work_for_a_place = 100;

/// One run of the local search at an open length. The sequence may still miss some deadlines.
/// A longer turn buys both longer runs and more of them.
inline Solution restart(std::span<const int> deadlines, int length, std::int64_t turn,
                        Random& random, Budget& budget) {
  Solution sequence = spread_evenly(deadlines, length, random);
  budget.spend(20 * length);
  Budget attempt = budget.part(std::sqrt(static_cast<double>(turn) * 1000 * length));
  repair(sequence, deadlines, random, attempt);
  return sequence;
}

}  // namespace fairgrid::fair_sequences
