#pragma once

#include "algorithms/semi_matching/auto/large_array.hpp"
#include "algorithms/semi_matching/costs.hpp"

namespace fairgrid::semi_matching {

/// Ranks the machines so that those with the same slots are neighbours. A group then takes one
/// place in a priority queue, and its data is read in order.
struct MachineGroups {
  MachineGroups(const Instance& instance, const Costs& costs);

  struct Group {
    /// Any one of its machines.
    int model;
    int first_rank;
    int end_rank;
  };

  std::vector<Group> groups;
  LargeArray<int> rank_of;
  /// One past the last rank stands for no machine.
  LargeArray<int> machine_at;
};

}  // namespace fairgrid::semi_matching
