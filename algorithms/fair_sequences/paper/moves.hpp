// What a move would do, without making it: the paper's sections 3.1.3, 3.1.4 and 3.1.6.
#pragma once

#include "algorithms/fair_sequences/paper/tables.hpp"

namespace fairgrid::fair_sequences {

/// A move's effect on the few intervals that it touches. It takes constant time to find.
struct Effect {
  /// Their largest product before and after.
  Cost before = 0;
  Cost after = 0;
};

Effect flip_effect(const Tables& tables, int place, int symbol);
Effect shift_effect(const Tables& tables, int place);

/// The change in response time variability, the sum over all places of |length / copies - gap|.
/// A flip changes two symbols' ideal gaps, so it takes a step for each of their copies.
double flip_variability(const Tables& tables, int place, int symbol);
double shift_variability(const Tables& tables, int place);

}  // namespace fairgrid::fair_sequences
