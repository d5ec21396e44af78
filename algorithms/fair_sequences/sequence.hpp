#pragma once

#include "algorithms/core/problem.hpp"
#include "algorithms/fair_sequences/instance.hpp"

namespace fairgrid::fair_sequences {

/// The longest gap of each symbol; 0 for one that never appears.
std::vector<int> longest_gaps(int symbols, SolutionView sequence);

Cost cost_of(const Instance& instance, SolutionView sequence);

/// Each symbol once.
Solution trivial_sequence(int symbols);

/// The best sequence so far. It starts as the trivial one.
struct Incumbent {
  explicit Incumbent(const Instance& instance)
      : sequence(trivial_sequence(instance.symbols())), cost(cost_of(instance, sequence)) {}

  void offer(const Solution& other, Cost other_cost) {
    if (other_cost >= cost) return;
    sequence = other;
    cost = other_cost;
  }

  Solution sequence;
  Cost cost;
};

}  // namespace fairgrid::fair_sequences
