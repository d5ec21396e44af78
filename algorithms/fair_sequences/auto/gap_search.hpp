#pragma once

#include <limits>

#include "algorithms/fair_sequences/auto/exact_search.hpp"
#include "algorithms/fair_sequences/auto/options.hpp"
#include "algorithms/fair_sequences/sequence.hpp"

namespace fairgrid::fair_sequences {

/// Closes the gap from both sides: local search aims at the bound, and exact search decides
/// the deadlines at either end.
class GapSearch {
 public:
  /// The priorities must descend, so that deadlines ascend.
  GapSearch(const Instance& instance, Incumbent& incumbent, Random& random, Budget& budget);

  void play(const AutoOptions& options, std::int64_t turn);

 private:
  /// An exact search, and the cost that it aims at.
  struct Attempt {
    Cost target = 0;
    std::optional<ExactSearch> search;
  };

  [[nodiscard]] bool working() const { return !incumbent_.proven() && !budget_.exhausted(); }
  void tighten(Cost bound);
  void offer(const Solution& sequence);
  void lower_incumbent(std::int64_t work);
  bool reach(Cost target, std::int64_t work);
  void raise_short_bound(std::int64_t work);
  bool settle(Attempt& attempt, Cost target, std::int64_t work);
  Decision decide(Attempt& attempt, const Instance& within, Cost target, std::int64_t work);

  const Instance& instance_;
  /// The instance cut to the lengths that the copy search takes, and a bound for those alone. It is
  /// infinite if they are all the lengths, or none.
  Instance short_;
  Cost short_bound_ = std::numeric_limits<Cost>::max();
  Incumbent& incumbent_;
  Random& random_;
  Budget& budget_;
  Attempt at_bound_;
  Attempt at_short_bound_;
  Attempt below_incumbent_;
};

}  // namespace fairgrid::fair_sequences
