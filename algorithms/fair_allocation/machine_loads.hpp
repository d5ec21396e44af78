#pragma once

#include <limits>

#include "algorithms/core/problem.hpp"
#include "algorithms/fair_allocation/capacity.hpp"

namespace fairgrid::fair_allocation {

/// The room and the benefit of each machine. The instance must outlive it.
class MachineLoads {
 public:
  explicit MachineLoads(const Instance& instance) : instance_(&instance) {
    for (const double capacity : instance.capacities) states_.push_back({Capacity(capacity)});
    clear();
  }

  void clear() {
    for (State& state : states_) state = {state.capacity, state.capacity.limit()};
  }

  /// Starts afresh with this assignment. Returns false, part way, if it is infeasible.
  bool assign(SolutionView machine_of) {
    clear();
    for (int job = 0; job < std::ssize(machine_of); ++job) {
      if (machine_of[job] == no_machine) continue;
      add(machine_of[job], job);
      if (room(machine_of[job]) < 0) return false;
    }
    return true;
  }

  void add(int machine, int job) {
    states_[machine].room -= ticks(machine, job);
    states_[machine].benefit += instance_->benefit(machine, job);
  }
  void remove(int machine, int job) {
    states_[machine].room += ticks(machine, job);
    states_[machine].benefit -= instance_->benefit(machine, job);
  }

  [[nodiscard]] Ticks ticks(int machine, int job) const {
    return states_[machine].capacity.ticks(instance_->workload(machine, job));
  }
  [[nodiscard]] Ticks limit(int machine) const { return states_[machine].capacity.limit(); }
  [[nodiscard]] Ticks room(int machine) const { return states_[machine].room; }
  [[nodiscard]] double free_share(int machine) const {
    return static_cast<double>(room(machine)) / static_cast<double>(limit(machine));
  }
  [[nodiscard]] bool has_room(int machine, double workload) const {
    return states_[machine].capacity.ticks(workload) <= room(machine);
  }
  [[nodiscard]] bool fits(int machine, int job) const {
    return has_room(machine, instance_->workload(machine, job));
  }
  [[nodiscard]] double benefit(int machine) const { return states_[machine].benefit; }
  [[nodiscard]] double score(int machine) const {
    return benefit(machine) / instance_->capacities[machine];
  }
  [[nodiscard]] double lowest_score() const {
    double lowest = std::numeric_limits<double>::infinity();
    for (int machine = 0; machine < instance_->machines(); ++machine) {
      lowest = std::min(lowest, score(machine));
    }
    return lowest;
  }

 private:
  struct State {
    Capacity capacity;
    Ticks room = 0;
    double benefit = 0;
  };

  const Instance* instance_;
  std::vector<State> states_;
};

/// The objective of an assignment, or -1 if it is infeasible.
inline double lowest_score(const Instance& instance, SolutionView machine_of) {
  MachineLoads loads(instance);
  return loads.assign(machine_of) ? loads.lowest_score() : -1;
}

}  // namespace fairgrid::fair_allocation
