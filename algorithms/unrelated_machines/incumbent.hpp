#pragma once

#include "algorithms/search/incumbent.hpp"
#include "algorithms/unrelated_machines/instance.hpp"

namespace fairgrid::unrelated_machines {

class Incumbent : public IncumbentOf<Time, Sense::minimise> {
 public:
  explicit Incumbent(const Instance& instance) : instance_(instance) { tighten(0); }

  /// Keeps the schedule if it is better.
  void offer(SolutionView machine_of);

 private:
  const Instance& instance_;
};

/// Each job goes to its fastest machine; of several, to the least loaded so far.
Solution fastest_machine_schedule(const Instance& instance);

/// Each job in turn goes to the machine that would finish it first.
Solution earliest_finish_schedule(const Instance& instance);

/// The same, with the jobs in order of their shortest times, longest first.
Solution longest_first_schedule(const Instance& instance);

}  // namespace fairgrid::unrelated_machines
