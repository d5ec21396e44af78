#pragma once

#include "algorithms/semi_matching/auto/machine_groups.hpp"

namespace fairgrid::semi_matching {

/// The graph from the machines' side: rank r may take jobs[first[r]] up to jobs[first[r + 1]].
struct Candidates {
  /// So many entries past the last list may be read, so that a copy can have a fixed length.
  static constexpr int padding = 16;

  /// The lists are unfinished if the stop came.
  Candidates(const Instance& instance, const MachineGroups& ranking, Stop stop);

  LargeArray<int> first;
  LargeArray<int> jobs;
};

}  // namespace fairgrid::semi_matching
