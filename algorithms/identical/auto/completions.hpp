// The ways to complete one job's machine, as completion_search.hpp describes. If any schedule meets
// the target, one does in which that machine holds one of these ways. In covering it may hold spare
// jobs too, which could go anywhere.
#pragma once

#include "algorithms/identical/auto/stock.hpp"

namespace fairgrid::identical {

/// Each way starts with the anchor, a kind that is in stock. The stock may change between calls.
class Completer {
 public:
  Completer(const Stock& stock, Target target, Budget& budget)
      : stock_(stock), target_(target), budget_(budget) {}

  /// One way with at most one more job that no other beats, or else all pairs that leave no slack.
  std::vector<Pattern> exact_ways(int anchor);

  /// Up to `most` of the ways that `exact` does not dominate, and that leave at most this slack.
  std::vector<Pattern> other_ways(int anchor, std::span<const Pattern> exact, Size slack,
                                  std::size_t most);

 private:
  [[nodiscard]] int first_within(Size size) const;
  void fill_table(Size widest);
  [[nodiscard]] bool reaches(std::size_t first, Window window) const;
  void extend(std::size_t first, Window window);

  const Stock& stock_;
  Target target_;
  Budget& budget_;

  // The state of one listing.
  /// The kind of each job that may be taken, from the largest down.
  std::vector<int> usable_;
  /// For each of those, a bit for each sum of the jobs from it onward.
  std::vector<std::uint64_t> sums_;
  std::size_t words_ = 0;
  Pattern way_;
  std::vector<Pattern> ways_;
  std::size_t most_ = 0;
};

}  // namespace fairgrid::identical
