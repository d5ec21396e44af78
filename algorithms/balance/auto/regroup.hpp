// Exact splits of three machines or more: one that misses the limits, and some that meet them.
#pragma once

#include "algorithms/balance/auto/schedule.hpp"
#include "algorithms/search/decision.hpp"

namespace fairgrid::balance {

/// Decides whether some items, in rising order, fit some machines within the limits on all of them.
/// If they do, their machines are written into `machine_of`.
Decision split_exactly(const Model& model, const Limits& limits, std::span<const int> items,
                       std::span<const int> machines, Solution& machine_of, Budget& budget);

class Regrouper {
 public:
  /// Says whether the schedule has come to meet the limits. It must keep the rules, and every
  /// machine must be in use.
  bool reach(const Limits& limits, Schedule& schedule, Random& random, Budget& budget);

 private:
  /// It grows while splits are refuted, and shrinks while they take too long.
  double group_size_ = 3;
};

}  // namespace fairgrid::balance
