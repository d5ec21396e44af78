#pragma once

#include "algorithms/identical/auto/subset_sums.hpp"
#include "algorithms/identical/target.hpp"

namespace fairgrid::identical {

/// The subsets of some jobs that one machine could hold, with the largest job or without it. Sizes
/// run from largest to smallest.
class MachineChoices {
 public:
  /// Those with a load of at most `most`. Nothing, as for SubsetSums::list.
  static std::optional<MachineChoices> list(std::span<const Size> sizes, Members jobs, Size most,
                                            Budget& budget);

  /// Each calls `visit` as SubsetSums::all_between does.
  template <class Visit>
  [[nodiscard]] bool all_with_largest(Window window, Visit visit) const {
    const auto [least, most] = window;
    return others_.all_between(least - largest_.sum, most - largest_.sum, [&](Subset others) {
      return visit(Subset{others.sum + largest_.sum, others.members | largest_.members});
    });
  }
  template <class Visit>
  [[nodiscard]] bool all_without_largest(Window window, Visit visit) const {
    const auto [least, most] = window;
    return others_.all_between(least, most, visit);
  }

  [[nodiscard]] std::int64_t count_with_largest(Window window) const {
    const auto [least, most] = window;
    return others_.count_between(least - largest_.sum, most - largest_.sum);
  }
  [[nodiscard]] std::int64_t count(Window window) const {
    return count_with_largest(window) + others_.count_between(window.least, window.most);
  }

  [[nodiscard]] std::int64_t pass_work() const { return others_.pass_work(); }

 private:
  MachineChoices(Subset largest, SubsetSums others)
      : largest_(largest), others_(std::move(others)) {}

  Subset largest_;
  SubsetSums others_;
};

}  // namespace fairgrid::identical
