// Chooses the targets that the pattern LP and its tree are asked about.
#pragma once

#include "algorithms/identical/auto/incumbent.hpp"
#include "algorithms/identical/auto/pattern_tree.hpp"

namespace fairgrid::identical {

class PatternSearch {
 public:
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

  Incumbent& incumbent_;
  PatternTree tree_;
  /// The hardest target that the LP is known not to rule out.
  Target lp_allows_;
  /// How far from the bound the LP is asked next.
  Size lp_step_ = 0;
};

}  // namespace fairgrid::identical
