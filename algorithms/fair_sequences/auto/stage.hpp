#pragma once

#include "algorithms/fair_sequences/auto/exact_search.hpp"
#include "algorithms/fair_sequences/sequence.hpp"

namespace fairgrid::fair_sequences {

/// The search among the sequences up to one length. It closes the gap from both sides: local search
/// lowers the incumbent, and exact search decides the deadlines at either end of the gap.
class Stage {
 public:
  /// Only a stage of all lengths can raise the incumbent's bound.
  enum class Scope { short_lengths, all_lengths };

  /// The priorities must descend, so that deadlines ascend.
  Stage(Instance instance, Scope scope, Incumbent& incumbent, Random& random, Budget& budget);

  /// Whether these lengths may still hold a better sequence, and there is work left to look for it.
  [[nodiscard]] bool working() const {
    return bound() < incumbent_.value() && !budget_.exhausted();
  }
  void play(std::int64_t work);

 private:
  /// An exact search, and the cost that it aims at.
  struct Attempt {
    Cost target = 0;
    std::optional<ExactSearch> search;
  };

  [[nodiscard]] Cost bound() const { return std::max(bound_, incumbent_.bound()); }
  void tighten(Cost bound);
  void offer(const Solution& sequence);
  void lower_incumbent(std::int64_t work);
  bool reach(Cost target, std::int64_t work);
  bool decide(Attempt& attempt, Cost target, std::int64_t work);

  Instance instance_;
  Scope scope_;
  Incumbent& incumbent_;
  Random& random_;
  Budget& budget_;
  /// No sequence of these lengths costs less.
  Cost bound_ = 0;
  Attempt at_bound_;
  Attempt below_incumbent_;
};

}  // namespace fairgrid::fair_sequences
