#pragma once

#include "algorithms/fair_allocation/bounds.hpp"
#include "algorithms/fair_allocation/machine_loads.hpp"
#include "algorithms/search/incumbent.hpp"

namespace fairgrid::fair_allocation {

/// Whatever beats this beats the score by more than rounding, and a bound at it proves the score.
constexpr double just_above(double score) { return score * (1 + score_tolerance / 2); }

class Incumbent : public IncumbentOf<double, Sense::maximise> {
 public:
  Incumbent(const Instance& instance, Stop stop) : instance_(instance), stop_(stop) {}

  /// Keeps the assignment if it is better, and says whether it is.
  bool offer(SolutionView machine_of) {
    return IncumbentOf::offer(machine_of, lowest_score(instance_, machine_of));
  }
  /// Rounds the bound down to a score that a machine can have.
  void tighten(double score) {
    if (score < bound()) IncumbentOf::tighten(attainable_score(instance_, score, stop_));
  }

  [[nodiscard]] double just_above() const { return fair_allocation::just_above(value()); }
  [[nodiscard]] bool proven() const { return bound() <= just_above(); }

 private:
  const Instance& instance_;
  Stop stop_;
};

}  // namespace fairgrid::fair_allocation
