#pragma once

#include <span>

#include "algorithms/core/budget.hpp"
#include "algorithms/fair_allocation/auto/kinds.hpp"
#include "algorithms/relaxation/knapsack_table.hpp"

namespace fairgrid::fair_allocation {

struct PricedJob {
  int kind = 0;
  Units benefit = 0;
  Units work = 0;
  double price = 0;
};

struct CheapestCover {
  /// No cover costs less. It is infinite if there is none.
  double bound = 0;
  /// The kind of each job in the cheapest cover that was found, or empty.
  std::vector<int> kinds;
};

/// Finds the cheapest jobs that bring a missing benefit within a room: a knapsack with two
/// constraints. The search is cut short where it is hard, and its bound is then weaker.
class CoverPricing {
 public:
  /// Each benefit lies between 1 and `missing`, no work is above `room`, and jobs of one kind are
  /// equal. The prices are not negative, and add up to at most 1,000.
  CheapestCover solve(std::span<const PricedJob> jobs, Units missing, Units room, Budget& budget);

 private:
  /// The LP's solution when work has a price in place of a limit.
  struct Fractional {
    double cost = 0;
    double work = 0;
    double benefit_price = 0;
  };

  Fractional fill_fractionally(double work_price, Units missing);
  void choose_multipliers(Units missing, Units room);
  void tabulate(Units missing, Units room);
  [[nodiscard]] double bound(std::size_t next, Units missing, Units room) const;
  void search(std::size_t next, Units missing, Units room, double cost);

  /// By falling benefit, so that no job of a cover is spare.
  std::vector<PricedJob> jobs_;
  std::vector<std::size_t> next_kind_;
  std::vector<std::pair<double, int>> by_ratio_;
  double benefit_price_ = 0;
  double work_price_ = 0;

  /// The tables count in cells of 2^shift units, and take the jobs from the last one back.
  int benefit_shift_ = 0;
  int work_shift_ = 0;
  std::vector<KnapsackTable<double>::Item> items_;
  /// The most benefit within a room.
  KnapsackTable<double> reach_;
  /// The most that benefit is worth above its cost, within a room.
  KnapsackTable<double> profit_;
  /// Less the least cost of a benefit, with work at its price.
  KnapsackTable<double> cost_;
  /// The most profit with both constraints priced, which loses nothing to the cells.
  std::vector<double> free_profit_;

  std::vector<int> taken_;
  std::vector<int> best_;
  double best_cost_ = 0;
  std::int64_t steps_ = 0;
  std::int64_t work_ = 0;
};

}  // namespace fairgrid::fair_allocation
