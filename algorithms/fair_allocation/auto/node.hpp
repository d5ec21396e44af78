#pragma once

#include <algorithm>

#include "algorithms/core/forms.hpp"
#include "algorithms/fair_allocation/auto/kinds.hpp"

namespace fairgrid::fair_allocation {

/// A node of a search tree: the least and the most jobs of each kind that each machine takes.
/// Twins with the same limits form an orbit, and what holds for one of them holds for all.
class Node {
 public:
  /// The root. The quotas must outlive it.
  explicit Node(const Quotas& quotas);

  void require(int machine, int kind, int copies);
  void require_of_orbit(int machine, int kind, int copies);
  void limit_orbit(int machine, int kind, int copies);

  /// Draws the consequences of the limits, and keeps a solution if there is one. Returns false if
  /// it sees that there is none. All below but `least`, `most` and `open` is as of this call.
  [[nodiscard]] bool settle();

  [[nodiscard]] const Quotas& quotas() const { return *quotas_; }
  [[nodiscard]] const Kinds& kinds() const { return quotas_->kinds; }
  [[nodiscard]] int least(int machine, int kind) const { return least_[pair(machine, kind)]; }
  [[nodiscard]] int most(int machine, int kind) const { return most_[pair(machine, kind)]; }
  /// How many more the machine may take.
  [[nodiscard]] int open(int machine, int kind) const {
    return most(machine, kind) - least(machine, kind);
  }
  /// The jobs that no machine is required to take.
  [[nodiscard]] int left(int kind) const { return left_[kind]; }
  /// What the required jobs leave of the quota, or 0, and of the room.
  [[nodiscard]] Units missing(int machine) const { return missing_[machine]; }
  [[nodiscard]] Units room(int machine) const { return rooms_[machine]; }
  /// Capped at what is missing.
  [[nodiscard]] Units benefit(int machine, int kind) const {
    return std::min(quotas_->benefits[pair(machine, kind)], missing(machine));
  }
  [[nodiscard]] Units work(int machine, int kind) const {
    return kinds().work[pair(machine, kind)];
  }
  /// The last machine of the orbit, which stands for all of it.
  [[nodiscard]] int leader(int machine) const { return leaders_[machine]; }
  /// The machines that this one stands for and that miss their quota.
  [[nodiscard]] int followers(int machine) const { return followers_[machine]; }
  [[nodiscard]] int first_in_orbit(int machine) const;

  /// Whether the required jobs meet every quota.
  [[nodiscard]] bool solved() const { return std::ranges::max(missing_) == 0; }
  /// The assignment of the required jobs.
  [[nodiscard]] Solution solution() const;

 private:
  [[nodiscard]] int pair(int machine, int kind) const { return machine * kind_count_ + kind; }
  bool take_required(int machine);
  bool narrow_limits(int machine);
  void find_orbits();

  const Quotas* quotas_;
  int kind_count_;
  std::vector<int> least_;
  std::vector<int> most_;
  std::vector<int> left_;
  std::vector<Units> missing_;
  std::vector<Units> rooms_;
  std::vector<int> leaders_;
  std::vector<int> followers_;
};

}  // namespace fairgrid::fair_allocation
