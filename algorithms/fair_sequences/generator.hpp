#pragma once

#include "algorithms/core/random.hpp"
#include "algorithms/fair_sequences/instance.hpp"

namespace fairgrid::fair_sequences {

/// An instance of the paper's class n_TMAX: priorities are uniform in [1, 2n].
Instance generate(int symbols, int max_length, Random& random);

}  // namespace fairgrid::fair_sequences
