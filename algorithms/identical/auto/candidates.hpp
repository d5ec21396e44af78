// Give each job a weight, and every partition weighs the same in all. So if its machines must be
// lighter than nearly all candidates, few partitions are left to try. Schreiber and Korf count the
// jobs for this. The weights here are the duals of the fractional partition of greatest entropy,
// found by iterative scaling. Any whole weights are valid, so rounding cannot harm a proof.
#pragma once

#include <optional>

#include "algorithms/identical/auto/subset_sums.hpp"

namespace fairgrid::identical {

/// A subset of the jobs that one machine could hold.
struct Candidate {
  Members members = 0;
  std::int32_t weight = 0;
  /// Rounded down, on any scale.
  std::int32_t slack = 0;

  /// The lighter comes first.
  bool operator<(const Candidate& other) const {
    return weight != other.weight ? weight < other.weight : members < other.members;
  }
};

/// Sets the weights, drops candidates that are too heavy, and sorts the rest. Returns a weight that
/// no partition of `jobs` passes whose slacks sum to at most `all_slack`; nothing at a stop.
std::optional<std::int64_t> weigh(std::span<Candidate>& candidates, Members jobs, int machines,
                                  std::int32_t all_slack, Budget& budget);

}  // namespace fairgrid::identical
