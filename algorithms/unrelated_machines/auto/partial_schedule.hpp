#pragma once

#include <cassert>
#include <vector>

#include "algorithms/core/problem.hpp"
#include "algorithms/unrelated_machines/auto/pairs.hpp"

namespace fairgrid::unrelated_machines {

/// A node of the exact search: the jobs placed so far, and the pairs still open to the others.
/// Every change can be undone, latest first.
class PartialSchedule {
 public:
  /// The capacity may be lowered later, as far as `least_capacity`.
  PartialSchedule(Pairs pairs, int machines, Time capacity, Time least_capacity);

  [[nodiscard]] const Pairs& pairs() const { return pairs_; }
  [[nodiscard]] int machines() const { return static_cast<int>(loads_.size()); }
  [[nodiscard]] Time capacity() const { return capacity_; }
  [[nodiscard]] Time room(int machine) const { return capacity_ - loads_[machine]; }
  [[nodiscard]] const Solution& machine_of() const { return machine_of_; }
  [[nodiscard]] bool is_free(int job) const { return machine_of_[job] == no_machine; }
  /// Meaningful for a free job's pairs.
  [[nodiscard]] bool is_open(int pair) const { return open_[pair] != 0; }

  [[nodiscard]] int open_pairs() const;

  void lower_capacity(Time capacity) {
    assert(capacity <= capacity_);
    capacity_ = capacity;
  }
  void place(int pair);
  void close(int pair);

  /// Closes pairs that no longer fit, places jobs with one pair left, and gives a machine all its
  /// open jobs if they fit together. False if the node holds no schedule.
  bool propagate(Budget& budget);

  [[nodiscard]] std::size_t mark() const { return trail_.size(); }
  void undo_to(std::size_t mark);

 private:
  struct Change {
    int pair;
    bool placed;
  };

  bool narrow(int job);
  void fill_roomy_machines();

  Pairs pairs_;
  Time capacity_;
  Time least_capacity_;
  std::vector<char> open_;
  Solution machine_of_;
  std::vector<Time> loads_;
  /// For each machine, the total time of its open pairs.
  std::vector<Time> demands_;
  std::vector<Change> trail_;
};

}  // namespace fairgrid::unrelated_machines
