// E. A. Dinitz, "Algorithm for solution of a problem of maximum flow in a network with power
//   estimation", Soviet Mathematics Doklady 11, 1970.
#pragma once

#include "algorithms/semi_matching/schedule.hpp"

namespace fairgrid::semi_matching {

/// Dinitz's maximum flow, from machines above their capacity to machines below it. The residual
/// graph is the schedule itself: a unit of flow is an alternating path.
class Dinitz {
 public:
  Dinitz(const Instance& instance, Schedule& schedule);

  /// Moves as much as can be moved among these machines; others are left alone. Returns whether
  /// all now fit. The result means nothing if the budget ran out.
  bool drain(std::span<const int> machines, const std::vector<int>& capacity, Budget& budget);

  /// Whether the last drain left a path to this machine, one of its own, from an overloaded one.
  [[nodiscard]] bool is_congested(int machine) const { return congested_[machine] != 0; }

 private:
  static constexpr int unreached = -1;
  static constexpr int outside = -2;

  bool build_layers(const std::vector<int>& capacity, Budget& budget);
  bool push_unit(int source, const std::vector<int>& capacity);
  int next_in_layers(int machine);

  const Instance& instance_;
  Schedule& schedule_;
  std::vector<int> depth_;
  std::vector<int> current_job_;
  std::vector<char> congested_;
  std::vector<int> sources_;
  std::vector<int> reached_;
  std::vector<int> path_;
};

}  // namespace fairgrid::semi_matching
