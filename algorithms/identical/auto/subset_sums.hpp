// Horowitz and Sahni's meeting in the middle: every subset joins one from each half of the
// numbers, so two sorted lists of 2^(n/2) sums stand for all 2^n.
//
// E. Horowitz and S. Sahni, "Computing partitions with applications to the knapsack problem",
//   Journal of the ACM 21(2), 1974.
#pragma once

#include <optional>
#include <span>

#include "algorithms/core/budget.hpp"
#include "algorithms/identical/instance.hpp"

namespace fairgrid::identical {

/// One bit for each of up to 64 numbers.
using Members = std::uint64_t;

struct Subset {
  Size sum = 0;
  Members members = 0;
};

inline Subset without(Subset jobs, Subset taken) {
  return {jobs.sum - taken.sum, jobs.members & ~taken.members};
}

/// Lets sorted subsets hold one more number, as far as their sums stay within `most`. False if the
/// budget ends or the list would not fit in memory.
bool extend_sums(std::vector<Subset>& subsets, Subset number, Size most, Budget& budget);

class SubsetSums {
 public:
  /// The subsets of `members` with a sum of at most `most`. Nothing, if the budget ends or the
  /// lists would not fit in memory.
  static std::optional<SubsetSums> list(std::span<const Size> numbers, Members members, Size most,
                                        Budget& budget);

  /// The subset with the largest sum that is at most `most`.
  [[nodiscard]] Subset largest_up_to(Size most) const;

  /// How many subsets have a sum from `least` to `most`.
  [[nodiscard]] std::int64_t count_between(Size least, Size most) const {
    return count_up_to(most) - count_up_to(std::min(least - 1, most));
  }

  /// Calls `visit` on each subset with a sum from `least` to `most`, for as long as it returns
  /// true. Says whether it always did.
  template <class Visit>
  [[nodiscard]] bool all_between(Size least, Size most, Visit visit) const {
    std::size_t end = second_.size();
    for (const Subset& first : first_) {
      while (end > 0 && first.sum + second_[end - 1].sum > most) --end;
      for (std::size_t at = end; at > 0 && first.sum + second_[at - 1].sum >= least; --at) {
        const Subset& second = second_[at - 1];
        if (!visit(Subset{first.sum + second.sum, first.members | second.members})) return false;
      }
    }
    return true;
  }

  /// The work of one pass over the lists.
  [[nodiscard]] std::int64_t pass_work() const {
    return 4 * (std::ssize(first_) + std::ssize(second_));
  }

 private:
  [[nodiscard]] std::int64_t count_up_to(Size most) const;

  std::vector<Subset> first_{Subset{}};
  std::vector<Subset> second_{Subset{}};
};

}  // namespace fairgrid::identical
