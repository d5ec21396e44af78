// Branch-cut-and-price, for a target that the pattern LP cannot decide. Subset-row cuts tighten the
// LP. Then two jobs that it puts together in part either share a machine or never do, which changes
// the LP on both sides, as fixing a whole pattern does not.
//
// D. M. Ryan and B. A. Foster, "An integer programming approach to scheduling", in Computer
//   Scheduling of Public Transport, 1981.
// R. F. F. da Silva and R. C. S. Schouery, "Solving cutting stock problems via an extended
//   Ryan-Foster branching scheme and fast column generation", INFORMS Journal on Computing.
#pragma once

#include <deque>

#include "algorithms/identical/auto/bundle_lp.hpp"
#include "algorithms/identical/auto/subset_rows.hpp"

namespace fairgrid::identical {

class PairSearch {
 public:
  /// Each open node holds an LP, and a merge settles one job.
  static bool suits(const Instance& instance);

  /// It takes its first patterns from the schedule. For the makespan, each job meets the target.
  PairSearch(const Instance& instance, Target target, SolutionView machine_of, int cut_rounds,
             Stop stop);

  /// Goes on from the last call. Jobs that a schedule leaves with no machine may go anywhere.
  SearchResult advance(Budget& budget);

  [[nodiscard]] bool asks(Target target, int machines) const {
    return target == pricer_.target() && machines == machines_;
  }
  [[nodiscard]] std::int64_t nodes() const { return nodes_searched_; }

 private:
  using Pair = std::pair<int, int>;
  struct Node {
    BundleLp lp;
    int cut_rounds = 0;
  };

  [[nodiscard]] std::optional<Solution> rounded(const BundleLp& lp) const;
  [[nodiscard]] std::optional<Pair> pair_to_branch_on(const BundleLp& lp) const;
  void branch();

  Stock jobs_;
  int machines_;
  int cut_rounds_;
  BundlePricer pricer_;
  /// The last is searched next.
  std::deque<Node> open_;
  /// False once a node was given up.
  bool is_complete_ = true;
  std::int64_t nodes_searched_ = 0;
};

}  // namespace fairgrid::identical
