#pragma once

#include <limits>

#include "algorithms/core/problem.hpp"
#include "algorithms/unrelated_machines/instance.hpp"

namespace fairgrid::unrelated_machines {

/// The best schedule so far.
class Incumbent {
 public:
  explicit Incumbent(const Instance& instance) : instance_(instance) {}

  /// Keeps the schedule if it is better.
  void offer(SolutionView machine_of);

  [[nodiscard]] Time makespan() const { return makespan_; }
  [[nodiscard]] const Solution& machine_of() const { return machine_of_; }

  /// `bound` need hold only for schedules better than this one.
  [[nodiscard]] Answer answer(Time bound, std::vector<Measurement> metrics) const;

 private:
  const Instance& instance_;
  Solution machine_of_;
  Time makespan_ = std::numeric_limits<Time>::max();
};

/// Each job in turn goes to the machine that would finish it first.
Solution earliest_finish_schedule(const Instance& instance);

}  // namespace fairgrid::unrelated_machines
