#pragma once

#include <limits>

#include "algorithms/core/problem.hpp"
#include "algorithms/fair_allocation/capacity.hpp"

namespace fairgrid::fair_allocation {

inline constexpr int unassigned = -1;

/// The room and the benefit of each machine. The instance must outlive it.
class Accounts {
 public:
  explicit Accounts(const Instance& instance) : instance_(&instance) {
    for (const double capacity : instance.capacities) accounts_.push_back({Capacity(capacity)});
    clear();
  }

  void clear() {
    for (Account& account : accounts_) account = {account.capacity, account.capacity.limit()};
  }

  /// Starts afresh with this assignment. Returns false, part way, if it is infeasible.
  bool book(SolutionView machine_of) {
    clear();
    for (int job = 0; job < std::ssize(machine_of); ++job) {
      if (machine_of[job] == unassigned) continue;
      add(machine_of[job], job);
      if (room(machine_of[job]) < 0) return false;
    }
    return true;
  }

  void add(int machine, int job) {
    accounts_[machine].room -= ticks(machine, job);
    accounts_[machine].benefit += instance_->benefit(machine, job);
  }
  void remove(int machine, int job) {
    accounts_[machine].room += ticks(machine, job);
    accounts_[machine].benefit -= instance_->benefit(machine, job);
  }

  [[nodiscard]] Ticks ticks(int machine, int job) const {
    return accounts_[machine].capacity.ticks(instance_->workload(machine, job));
  }
  [[nodiscard]] Ticks limit(int machine) const { return accounts_[machine].capacity.limit(); }
  [[nodiscard]] Ticks room(int machine) const { return accounts_[machine].room; }
  [[nodiscard]] double free_share(int machine) const {
    return static_cast<double>(room(machine)) / static_cast<double>(limit(machine));
  }
  [[nodiscard]] bool has_room(int machine, double workload) const {
    return accounts_[machine].capacity.ticks(workload) <= room(machine);
  }
  [[nodiscard]] bool fits(int machine, int job) const {
    return has_room(machine, instance_->workload(machine, job));
  }
  [[nodiscard]] double benefit(int machine) const { return accounts_[machine].benefit; }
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
  struct Account {
    Capacity capacity;
    Ticks room = 0;
    double benefit = 0;
  };

  const Instance* instance_;
  std::vector<Account> accounts_;
};

/// The objective of an assignment, or -1 if it is infeasible.
inline double lowest_score(const Instance& instance, SolutionView machine_of) {
  Accounts accounts(instance);
  return accounts.book(machine_of) ? accounts.lowest_score() : -1;
}

}  // namespace fairgrid::fair_allocation
