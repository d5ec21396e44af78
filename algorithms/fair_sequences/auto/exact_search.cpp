#include "algorithms/fair_sequences/auto/exact_search.hpp"

#include <algorithm>
#include <cassert>

#include "algorithms/fair_sequences/auto/copy_search.hpp"
#include "algorithms/fair_sequences/auto/state_graph.hpp"
#include "algorithms/fair_sequences/bounds.hpp"

namespace fairgrid::fair_sequences {
namespace {

/// Beyond these, the cases could not all be searched, nor a graph be held.
constexpr std::size_t most_cases = 50'000;
constexpr std::size_t most_graph_symbols = 8;
/// With less, a case would end before its first propagation had.
constexpr std::int64_t least_work_per_case = 5'000;

/// The fewest leading symbols that are likely to clash. Shares of up to 5/6 in all do so only for
/// want of length.
std::size_t crowded_prefix(std::span<const int> deadlines) {
  std::size_t symbols = 0;
  for (double share = 0; symbols < deadlines.size() && share <= 5.0 / 6; ++symbols) {
    share += 1.0 / deadlines[symbols];
  }
  return std::max<std::size_t>(symbols, 2);
}

}  // namespace

ExactSearch::ExactSearch(std::vector<int> deadlines, int max_length)
    : deadlines_(std::move(deadlines)),
      max_length_(max_length),
      graph_symbols_(crowded_prefix(deadlines_)),
      lengths_(open_lengths(deadlines_, max_length)) {
  assert(deadlines_.size() >= 2 && deadlines_[0] > 0 && std::ranges::is_sorted(deadlines_));
  std::ranges::reverse(lengths_);
}

SearchResult ExactSearch::advance(std::int64_t work, Budget& budget) {
  if (SearchResult result = search_graphs(work, budget); result.decision != Decision::unfinished)
    return result;
  list_cases(budget);
  return search_cases(work, budget);
}

/// If some of the symbols have no sequence, nor have all: deleting the rest would give one.
SearchResult ExactSearch::search_graphs(std::int64_t work, Budget& budget) {
  Budget share = budget.part(work);
  for (; graph_symbols_ <= most_graph_symbols; ++graph_symbols_) {
    SearchResult result =
        search_state_graph(std::span(deadlines_).first(graph_symbols_), max_length_, share);
    if (result.decision != Decision::found || graph_symbols_ == deadlines_.size()) {
      return result;
    }
  }
  return {};
}

void ExactSearch::list_cases(Budget& budget) {
  while (!lengths_.empty() && lengths_.back() <= longest_copy_search && !budget.exhausted()) {
    auto counts = copy_counts(deadlines_, lengths_.back(), most_cases - cases_.size());
    if (!counts) return;
    budget.spend(std::ssize(*counts) * std::ssize(deadlines_));
    std::ranges::move(*counts, std::back_inserter(cases_));
    lengths_.pop_back();
  }
}

SearchResult ExactSearch::search_cases(std::int64_t work, Budget& budget) {
  Budget round = budget.part(work);
  std::vector<CopyCounts> left;
  for (std::size_t index = 0; index < cases_.size(); ++index) {
    SearchResult result;
    if (!round.exhausted()) {
      const std::int64_t even_share = round.left() / (std::ssize(cases_) - index);
      Budget share = round.part(std::max(least_work_per_case, even_share));
      result = search_copies(deadlines_, cases_[index], share);
    }
    if (result.decision == Decision::found) return result;
    if (result.decision == Decision::unfinished) left.push_back(std::move(cases_[index]));
  }
  cases_ = std::move(left);
  return cases_.empty() && lengths_.empty() ? SearchResult{Decision::refuted} : SearchResult{};
}

}  // namespace fairgrid::fair_sequences
