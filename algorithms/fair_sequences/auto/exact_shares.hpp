// The solver for `exact_shares`, where a length settles every symbol's number of copies.
#pragma once

#include "algorithms/fair_sequences/sequence.hpp"

namespace fairgrid::fair_sequences {

Answer solve_with_exact_shares(const Instance& instance, Run& run, Budget& budget);

}  // namespace fairgrid::fair_sequences
