// The local search's kernel: the best of the 1,024 combinations of ten moves around two machines.
#pragma once

#include <array>

namespace fairgrid::fair_allocation {

inline constexpr int moves_in_half = 5;
inline constexpr int most_moves = 2 * moves_in_half;

/// The state of two machines, or what a move adds to it.
struct Effect {
  /// The load beyond the capacity, as a share of it.
  std::array<float, 2> excess{};
  /// How far the score lies below its target.
  std::array<float, 2> shortfall{};
  float cost = 0;
};

using Effects = std::array<Effect, most_moves>;

/// The moves, as bits, that leave no excess and minimise the cost plus the squares of the positive
/// shortfalls. Every instruction set gives the same answer.
unsigned best_combination(const Effect& state, const Effects& moves);

}  // namespace fairgrid::fair_allocation
