// Gilmore and Gomory's LP: use patterns, in fractions, to cover as many machines as the stock
// allows, or to pack the stock on as few. Its duals only suggest prices. What they prove is worked
// out in integers.
#pragma once

#include <set>

#include "algorithms/identical/auto/patterns.hpp"
#include "algorithms/linear/linear_model.hpp"
#include "algorithms/relaxation/column_generation.hpp"

namespace fairgrid::identical {

class PatternLp : ColumnGeneration {
 public:
  /// The stock, and the finder's target, may change between solves. `finder` works on the same
  /// stock. For the makespan, the largest job must meet the target.
  PatternLp(const Stock& stock, PatternFinder& finder, Stop stop);

  /// Says whether the pattern is new. It must meet the target.
  bool add(const Pattern& pattern);

  /// All jobs together cost `stock`, and every pattern at least `floor`.
  struct PriceTotals {
    Price stock = 0;
    Price floor = 0;
    [[nodiscard]] bool rule_out(int machines) const { return stock < machines * floor; }
  };

  enum class Until : std::uint8_t { feasible, optimal };

  /// Generates patterns until the prices rule out `machines`, or the LP is optimal, or it has a
  /// solution with that many machines. The finder is left with the returned prices.
  std::optional<PriceTotals> solve(int machines, Until until, Budget& budget);

  struct Use {
    double amount = 0;
    const Pattern* pattern = nullptr;
  };
  /// The last solution. Other jobs may have to stand in for a pattern's own:
  /// larger ones in covering, and smaller ones for the makespan.
  [[nodiscard]] std::vector<Use> uses() const;

  [[nodiscard]] int patterns() const { return static_cast<int>(columns_.size()); }

 private:
  MasterState solve_master(Budget& budget) override;
  PricerNews price(double centre_weight, Budget& budget) override;
  bool admit_columns(Budget& budget) override { return budget.spend(200 * std::ssize(waiting_)); }

  void follow_changes();
  void remove_idle_patterns();
  void reset_centre();
  void move_centre(PriceTotals totals);

  const Stock& stock_;
  PatternFinder& finder_;
  Target target_;
  LinearProgram program_;
  std::set<Pattern> known_;
  std::vector<const Pattern*> columns_;
  /// The last columns, which the program has yet to get.
  std::vector<std::vector<Term>> waiting_;
  std::vector<int> limits_;
  /// The prices that have proved most, in units of their cheapest pattern.
  std::vector<double> centre_;
  int solved_columns_ = 0;

  // Of the solve that is under way.
  int machines_ = 0;
  Until until_ = Until::optimal;
  std::optional<PriceTotals> totals_;
};

}  // namespace fairgrid::identical
