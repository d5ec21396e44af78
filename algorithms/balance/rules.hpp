// An instance's rules one by one, so that those which conflict can be named.
#pragma once

#include "algorithms/balance/instance.hpp"

namespace fairgrid::balance {

struct Rule {
  enum class Kind {
    equal_counts,
    min_jobs,
    max_jobs,
    capacity,
    max_moves,
    resource,
    together,
    apart,
    allowed
  };

  Kind kind;
  /// Which resource, list or job.
  int index = 0;
};

/// A rule's number is its place here.
std::vector<Rule> rules_of(const Instance& instance);

/// The instance with no other rules than these.
Instance with_only(const Instance& instance, std::span<const Rule> rules);

/// For an instance with no schedule: rules that cannot be kept together. Each of them is needed,
/// unless a search ran out of work or the stop came.
std::vector<int> find_conflict(const Instance& instance, Stop stop);

}  // namespace fairgrid::balance
