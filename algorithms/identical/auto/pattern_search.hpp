// Branch-and-price: fix a pattern for one machine after another. The LP rules out nodes, and its
// solution is tried first.
#pragma once

#include <map>

#include "algorithms/identical/auto/incumbent.hpp"
#include "algorithms/identical/auto/pattern_lp.hpp"

namespace fairgrid::identical {

/// It keeps its patterns and dead ends from call to call, whatever the targets.
class PatternSearch {
 public:
  /// Whether the LP and the table are small enough.
  static bool suits(const Instance& instance);

  PatternSearch(Incumbent& incumbent, Stop stop);

  /// Moves the bound to where the LP has a solution, and then searches there and in the gap.
  void advance(Budget& budget);

  /// Offers what it finds.
  Decision decide(Target target, Budget& budget);

  /// A price for each distinct size, largest first, if the LP finds some that rule the target out:
  /// all jobs together cost less than the machines times the cheapest pattern.
  std::optional<std::vector<Price>> prices_against(Target target, Budget& budget);

 private:
  void bound_by_lp(Budget& budget);
  bool aim_at(Target target, Budget& budget);
  void add_incumbent_patterns();
  Decision search(int depth, Budget& budget);
  [[nodiscard]] std::vector<PatternLp::Use> preferred_uses() const;
  Decision follow_lp(int depth, int& anchor, Budget& budget);
  Decision branch(int depth, int anchor, Budget& budget);
  bool fix(const Pattern& pattern);
  void unfix_down_to(std::size_t count);
  void offer_fixed();
  [[nodiscard]] Target target() const { return finder_.target(); }
  [[nodiscard]] int machines_left() const;
  [[nodiscard]] std::vector<int> state() const;

  Incumbent& incumbent_;
  Stock stock_;
  PatternFinder finder_;
  PatternLp lp_;
  /// The hardest target that the LP is known not to rule out.
  Target lp_allows_;
  /// How far from the bound the LP is asked next.
  Size lp_step_ = 0;
  std::vector<Pattern> fixed_;
  int choices_held_ = 0;
  /// For each state, the score of the easiest target that it was found to miss.
  std::map<std::vector<int>, Size> dead_ends_;
};

}  // namespace fairgrid::identical
