// Branch-and-price: fix a pattern for one machine after another. The LP rules out nodes, and its
// solution is tried first.
#pragma once

#include <map>

#include "algorithms/identical/auto/pattern_lp.hpp"

namespace fairgrid::identical {

/// It keeps its patterns and dead ends from call to call, whatever the targets and machines.
class PatternTree {
 public:
  /// Whether the LP and the table are small enough.
  static bool suits(const Instance& instance);

  PatternTree(Stock stock, Target target, Stop stop);

  /// Sets the target of the calls below, and takes patterns from a schedule. False, with nothing
  /// changed, if the largest job alone passes the target.
  bool aim_at(Target target, SolutionView machine_of, Budget& budget);

  /// Solves the LP until it rules out so many machines, or has a solution with them.
  std::optional<PatternLp::PriceTotals> price(int machines, Budget& budget) {
    return lp_.solve(machines, PatternLp::Until::feasible, budget);
  }
  /// Those behind the last totals.
  [[nodiscard]] const std::vector<Price>& prices() const { return finder_.prices(); }

  /// The jobs that a schedule leaves with no machine meet the target together, on the last one.
  SearchResult decide(int machines, Budget& budget);

 private:
  Decision search(int depth, Budget& budget);
  [[nodiscard]] std::vector<PatternLp::Use> preferred_uses() const;
  Decision follow_lp(int depth, int& anchor, Budget& budget);
  Decision branch(int depth, int anchor, Budget& budget);
  bool fix(const Pattern& pattern);
  void unfix_down_to(std::size_t count);
  [[nodiscard]] Target target() const { return finder_.target(); }
  [[nodiscard]] int machines_left() const;
  [[nodiscard]] std::vector<int> state() const;

  Stock stock_;
  PatternFinder finder_;
  PatternLp lp_;
  int machines_ = 0;
  std::vector<Pattern> fixed_;
  std::vector<Pattern> found_;
  int choices_held_ = 0;
  /// For each state, the score of the easiest target that it was found to miss.
  std::map<std::vector<int>, Size> dead_ends_;
};

}  // namespace fairgrid::identical
