// The assignment model on Cbc, as a user would write it: a binary for each job and machine.
#pragma once

#include "algorithms/linear/mip_algorithm.hpp"

namespace fairgrid {

/// Each job takes one machine. Minimising lowers the largest load; maximising raises the smallest.
struct AssignmentModel {
  Sense sense = Sense::minimise;
  int machines = 0;
  /// No pair's load, nor the optimum, is above it.
  std::int64_t ceiling = 0;
  /// What a job adds to a machine, or nothing to leave the pair out.
  std::function<std::optional<std::int64_t>(int job, int machine)> load;
};

/// Returns `start`, whose pairs must be in the model, unless Cbc finds better.
Answer solve_assignment(const AssignmentModel& model, Solution start, const Run& run,
                        bool plain = false);

}  // namespace fairgrid
