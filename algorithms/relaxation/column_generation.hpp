// The LP with a variable for each pattern, a machine's set of jobs, solved over a growing part of
// them. Its duals only suggest prices: a pricer works out what they prove apart from the LP. They
// swing widely, so each round draws them toward a centre, the best prices so far.
//
// P. C. Gilmore and R. E. Gomory, "A linear programming approach to the cutting-stock problem",
//   Operations Research 9(6), 1961.
// P. Wentges, "Weighted Dantzig-Wolfe decomposition for linear mixed-integer programming",
//   International Transactions in Operational Research 4(2), 1997.
#pragma once

#include <initializer_list>

#include "algorithms/core/budget.hpp"
#include "algorithms/search/decision.hpp"

namespace fairgrid {

class ColumnGeneration {
 public:
  virtual ~ColumnGeneration() = default;

 protected:
  /// `settled` is a solution that more columns need not improve.
  enum class MasterState { open, settled, failed };
  enum class PricerNews { none, columns, refutation };

  /// `found` once the LP needs no more columns. Each round prices with these weights of the centre
  /// in turn, until one gives columns, so the last should be 0.
  Decision generate_columns(std::initializer_list<double> centre_weights, Budget& budget) {
    while (true) {
      const MasterState state = solve_master(budget);
      if (state == MasterState::failed) return Decision::unfinished;
      PricerNews news = PricerNews::none;
      for (const double weight : centre_weights) {
        if (state == MasterState::open && news == PricerNews::none) news = price(weight, budget);
      }
      if (news == PricerNews::refutation) return Decision::refuted;
      // A pricer that was stopped has not seen every pattern.
      if (budget.stop().requested()) return Decision::unfinished;
      if (news == PricerNews::none) return Decision::found;
      if (!admit_columns(budget)) return Decision::unfinished;
    }
  }

 private:
  virtual MasterState solve_master(Budget& budget) = 0;
  virtual PricerNews price(double centre_weight, Budget& budget) = 0;
  /// Takes in what the pricer found, and says whether there is work left for another round.
  virtual bool admit_columns(Budget& budget) = 0;
};

}  // namespace fairgrid
