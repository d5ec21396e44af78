// Gilmore and Gomory's LP, for covering: use patterns, in fractions, to cover as many machines as
// the stock allows. Its duals only suggest prices. What they prove is worked out in integers.
//
// P. C. Gilmore and R. E. Gomory, "A linear programming approach to the cutting-stock problem",
//   Operations Research 9(6), 1961.
#pragma once

#include <set>

#include "algorithms/linear/linear_model.hpp"
#include "algorithms/machine_covering/auto/patterns.hpp"

namespace fairgrid::machine_covering {

class PatternLp {
 public:
  /// The stock may change between solves. `finder` works on the same stock.
  PatternLp(const Stock& stock, PatternFinder& finder, Stop stop);

  /// Says whether the pattern is new.
  bool add(const Pattern& pattern);

  /// All jobs together cost `stock`, and every pattern at least `floor`.
  struct Prices {
    Price stock = 0;
    Price floor = 0;
    [[nodiscard]] bool rule_out(int machines) const { return stock < machines * floor; }
  };

  /// Generates patterns until the prices rule out `machines`, the LP is solved, or it covers
  /// `enough` machines. The finder is left with the returned prices, unless these are zero.
  Prices solve(int machines, double enough, Budget& budget);

  struct Use {
    double amount = 0;
    const Pattern* pattern = nullptr;
  };
  /// The last solution, most used first. A larger job may have to stand in for a pattern's own.
  [[nodiscard]] std::vector<Use> uses() const;

  [[nodiscard]] int patterns() const { return static_cast<int>(columns_.size()); }

 private:
  [[nodiscard]] std::vector<Price> rounded_duals() const;

  const Stock& stock_;
  PatternFinder& finder_;
  LinearProgram program_;
  std::set<Pattern> known_;
  std::vector<const Pattern*> columns_;
  std::vector<int> limits_;
  int solved_columns_ = 0;
};

}  // namespace fairgrid::machine_covering
