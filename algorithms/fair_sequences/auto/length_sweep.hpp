// Local search at one length after another, shortest first, with up to `work` in all. Neither the
// work nor the random draws at a length depend on the lengths after it, so a larger `max_length`
// takes nothing from the short ones.
#pragma once

#include "algorithms/fair_sequences/sequence.hpp"

namespace fairgrid::fair_sequences {

/// Tries to beat the incumbent at each open length.
void sweep_lengths(const Instance& instance, Incumbent& incumbent, std::uint64_t seed,
                   std::int64_t work, Budget& budget);

/// Aims at the counting bound of each length, if no shorter one has a lower bound. These lengths
/// are few, and they are where a run with a smaller `max_length` would look.
void sweep_bounds(const Instance& instance, Incumbent& incumbent, std::uint64_t seed,
                  std::int64_t work, Budget& budget);

}  // namespace fairgrid::fair_sequences
