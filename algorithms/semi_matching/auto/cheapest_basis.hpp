#pragma once

#include "algorithms/semi_matching/auto/matching.hpp"

namespace fairgrid::semi_matching {

struct Basis {
  Solution machine_of;
  /// If so it is optimal for both goals. Otherwise the budget ran out with jobs left out.
  bool complete = false;
};

Basis cheapest_basis(const Instance& instance, const Costs& costs, Searches searches,
                     Budget& budget);

}  // namespace fairgrid::semi_matching
