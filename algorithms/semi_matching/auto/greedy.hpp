#pragma once

#include "algorithms/semi_matching/costs.hpp"

namespace fairgrid::semi_matching {

std::vector<int> loads_of(const Solution& machine_of, int machines);

/// Puts each job that has no machine yet in its cheapest next slot, the least flexible first.
void complete_greedily(const Instance& instance, const Costs& costs, Solution& machine_of);

struct Filled {
  Solution machine_of;
  /// Some slot of every assignment reaches this: it is the dearest of the jobs' cheapest first
  /// slots, or of the slots that jobs with one machine fill.
  double floor = -infinity;
};

/// A start for the goal `max`, where any slot up to the floor is as good as the cheapest.
Filled fill_to_floor(const Instance& instance, const Costs& costs);

}  // namespace fairgrid::semi_matching
