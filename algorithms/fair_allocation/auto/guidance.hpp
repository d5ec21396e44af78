#pragma once

#include "algorithms/fair_allocation/lp/prices.hpp"

namespace fairgrid::fair_allocation {

/// What the LP's prices tell the search where machines rank the jobs differently. Otherwise it is
/// empty.
struct Guidance {
  /// For each machine, the jobs that suit it best. Few other moves are worth trying.
  std::vector<std::vector<int>> favourites;
  /// For each machine, the score that a unit of its room is worth.
  std::vector<double> capacity_duals;

  [[nodiscard]] bool empty() const { return favourites.empty(); }
};

/// A machine has about twice its share of the jobs as favourites. A stop leaves no guidance.
Guidance guidance_from(const Instance& instance, const MachineDuals& prices,
                       const Subproblem& subproblem, Stop stop);

}  // namespace fairgrid::fair_allocation
