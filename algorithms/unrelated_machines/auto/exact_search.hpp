// Depth-first search for a schedule within a capacity, on the knapsack relaxation.
#pragma once

#include <vector>

#include "algorithms/unrelated_machines/auto/prices.hpp"
#include "algorithms/unrelated_machines/auto/relaxation.hpp"
#include "algorithms/unrelated_machines/incumbent.hpp"

namespace fairgrid::unrelated_machines {

class ExactSearch {
 public:
  /// `lower_bound` is known already, and at most `capacity`. `multipliers` start the relaxation.
  ExactSearch(const Instance& instance, const TimePrices& prices, Time capacity, Time lower_bound,
              std::vector<double> multipliers);
  ExactSearch(const ExactSearch&) = delete;
  ExactSearch& operator=(const ExactSearch&) = delete;

  /// Searches one more node. Schedules go to the incumbent, and the capacity drops to stay below
  /// it. True once it is proven that no schedule fits in `capacity()`.
  bool advance(Incumbent& incumbent, Budget& budget);

  [[nodiscard]] Time capacity() const { return node_.capacity(); }
  [[nodiscard]] std::int64_t nodes() const { return nodes_; }
  [[nodiscard]] const std::vector<double>& root_multipliers() const { return root_multipliers_; }
  /// The current node's fractional schedule, rounded. It may overflow.
  [[nodiscard]] Solution rounded() const;

 private:
  struct Branch {
    int pair;
    std::size_t mark;
    /// Empty at depths where keeping them would take too much memory.
    std::vector<double> multipliers;
  };

  bool survives(Incumbent& incumbent, Budget& budget);
  [[nodiscard]] int branching_pair() const;
  [[nodiscard]] int favourite_pair(int job) const;
  void branch();
  void backtrack();

  PartialSchedule node_;
  KnapsackRelaxation relaxation_;
  /// For each machine, the first one with the same times.
  std::vector<int> twins_;
  std::vector<Branch> branches_;
  std::vector<double> root_multipliers_;
  std::int64_t nodes_ = 0;
};

}  // namespace fairgrid::unrelated_machines
