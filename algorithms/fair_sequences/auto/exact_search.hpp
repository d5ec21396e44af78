#pragma once

#include "algorithms/core/budget.hpp"
#include "algorithms/fair_sequences/auto/copy_counts.hpp"
#include "algorithms/search/decision.hpp"

namespace fairgrid::fair_sequences {

/// Decides whether a sequence of any length meets one set of deadlines, over several calls.
class ExactSearch {
 public:
  /// The deadlines must ascend and be positive, and there must be two or more.
  ExactSearch(std::vector<int> deadlines, int max_length);

  /// Spends up to about `work` on each method, and keeps the cases that it has ruled out.
  SearchResult advance(std::int64_t work, Budget& budget);

 private:
  SearchResult search_graphs(std::int64_t work, Budget& budget);
  void list_cases(Budget& budget);
  SearchResult search_cases(std::int64_t work, Budget& budget);

  std::vector<int> deadlines_;
  int max_length_;
  /// How many of the most frequent symbols the next state graph takes in.
  std::size_t graph_symbols_;
  /// The open lengths that are not yet split into cases, longest first.
  std::vector<int> lengths_;
  std::vector<CopyCounts> cases_;
};

}  // namespace fairgrid::fair_sequences
