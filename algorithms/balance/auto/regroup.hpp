// Exact splits of three machines or more: one that misses the limits, and some that meet them.
#pragma once

#include "algorithms/balance/auto/schedule.hpp"

namespace fairgrid::balance {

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
