// Branch-and-price for one target: fix a pattern for one machine after another. The LP rules out
// nodes, and its solution is tried first.
#pragma once

#include "algorithms/machine_covering/auto/incumbent.hpp"
#include "algorithms/machine_covering/auto/pattern_lp.hpp"

namespace fairgrid::machine_covering {

class PatternSearch {
 public:
  /// Whether the LP and the table are small enough.
  static bool suits(const Instance& instance);

  PatternSearch(Incumbent& incumbent, Size target, Stop stop);

  /// Offers what it finds. A further call keeps the patterns and the dead ends of the last.
  Decision decide(Budget& budget);

  [[nodiscard]] Size target() const { return target_; }

 private:
  void restart_lp(Stop stop);
  Decision search(int depth, Budget& budget);
  Decision follow_lp(int depth, int& anchor, Budget& budget);
  Decision branch(int depth, int anchor, Budget& budget);
  bool fix(const Pattern& pattern);
  void unfix_down_to(std::size_t count);
  void offer_fixed();
  [[nodiscard]] int machines_left() const;
  [[nodiscard]] std::vector<int> state() const;

  Incumbent& incumbent_;
  Size target_;
  Stock stock_;
  PatternFinder finder_;
  std::optional<PatternLp> lp_;
  std::vector<Pattern> fixed_;
  int choices_held_ = 0;
  std::set<std::vector<int>> dead_ends_;
};

}  // namespace fairgrid::machine_covering
