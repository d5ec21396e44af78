#pragma once

#include "algorithms/core/problem.hpp"
#include "algorithms/fair_sequences/instance.hpp"

namespace fairgrid::fair_sequences {

/// The largest product of priority and gap. Throws InvalidAnswer unless the sequence holds every
/// symbol, nothing else, and is short enough.
Evaluation check(const Instance& instance, SolutionView sequence);

}  // namespace fairgrid::fair_sequences
