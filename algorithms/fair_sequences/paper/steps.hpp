// The steps from which the paper builds its search.
#pragma once

#include "algorithms/fair_sequences/paper/tables.hpp"

namespace fairgrid::fair_sequences {

/// Shake (section 3.1.5): random flips that keep a copy of each symbol. The sequence must be longer
/// than its number of symbols, and have two or more.
void shake(Tables& tables, int flips, Random& random);

/// VND (Algorithm 2): flips and shifts until none lowers the largest product that it touches.
/// Response time variability breaks ties.
void descend(Tables& tables, Stop stop);

/// IncreaseSequence (section 3.2): the best sequence with one more copy in a dominant interval.
Solution increase_sequence(const Tables& tables, Stop stop);

}  // namespace fairgrid::fair_sequences
