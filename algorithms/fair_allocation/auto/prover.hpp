#pragma once

#include "algorithms/fair_allocation/auto/assignment_relaxation.hpp"
#include "algorithms/fair_allocation/auto/incumbent.hpp"
#include "algorithms/fair_allocation/auto/tree.hpp"

namespace fairgrid::fair_allocation {

/// Closes the gap with two relaxations. Each lowers the bound at the root, and then searches a tree
/// for anything better than the incumbent. Each call goes on where the last one stopped.
class Prover {
 public:
  /// The incumbent needs a solution and a finite bound.
  Prover(const Kinds& kinds, Incumbent& incumbent, Random& random, Stop stop)
      : kinds_(kinds), incumbent_(incumbent), random_(random), patterns_(kinds, stop) {}

  void work(Budget& budget);

 private:
  struct Progress {
    /// The highest score that the root does not refute.
    double surviving = -1;
    std::optional<Tree> tree;
  };

  [[nodiscard]] bool working(const Budget& budget) const {
    return !incumbent_.proven() && !budget.exhausted();
  }
  Decision examine_root(Relaxation& relaxation, double score, Budget& budget);
  void lower_bound(Relaxation& relaxation, Progress& progress, Budget& budget);
  void search_tree(Relaxation& relaxation, Progress& progress, Budget& budget);
  void dive_for_solutions(Budget&& budget);

  const Kinds& kinds_;
  Incumbent& incumbent_;
  Random& random_;
  AssignmentRelaxation assignments_;
  PatternRelaxation patterns_;
  Progress by_assignments_;
  Progress by_patterns_;
  int failed_dives_ = 0;
};

}  // namespace fairgrid::fair_allocation
