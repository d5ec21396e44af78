// The paper: C. Rocha, B. J. S. Pessoa, D. Aloise and L. A. Cabral, "An efficient implementation of
//   a VNS heuristic for the weighted fair sequences problem", Les Cahiers du GERAD G-2022-05, 2022.
#pragma once

#include "algorithms/core/problem.hpp"
#include "algorithms/fair_sequences/instance.hpp"

namespace fairgrid::fair_sequences {

Problem problem();

/// An instance of the paper's class n_TMAX: priorities are uniform in [1, 2n].
Instance generate(int symbols, int max_length, Random& random);

/// The largest product of priority and gap. Throws InvalidAnswer unless the sequence holds every
/// symbol, nothing else, and is short enough.
Evaluation check(const Instance& instance, SolutionView sequence);

Algorithm iterative();
Algorithm iterative_2();
Algorithm mip();
Algorithm automatic();

}  // namespace fairgrid::fair_sequences
