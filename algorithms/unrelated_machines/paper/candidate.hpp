#pragma once

#include <span>
#include <utility>
#include <vector>

#include "algorithms/unrelated_machines/instance.hpp"

namespace fairgrid::unrelated_machines {

/// The paper's candidate problem: the instance with some variables fixed. A job fixed on a machine
/// has all its other machines cancelled. Every change can be undone, latest first.
class Candidate {
 public:
  explicit Candidate(const Instance& instance)
      : width_(instance.machines), machines_(instance.times.size()), counts_(instance.jobs()) {
    for (int job = 0; job < instance.jobs(); ++job) {
      for (int machine = 0; machine < width_; ++machine) {
        if (instance.allows(job, machine)) machines_[job * width_ + counts_[job]++] = machine;
      }
    }
  }

  /// The machines still open to the job, in no fixed order.
  [[nodiscard]] std::span<const int> machines_of(int job) const {
    return std::span(machines_).subspan(job * width_, counts_[job]);
  }

  /// Fixes at 0 the job's variables on the machines that `unwanted` picks.
  template <class Predicate>
  void cancel_if(int job, Predicate unwanted) {
    int* const row = &machines_[job * width_];
    for (int place = counts_[job] - 1; place >= 0; --place) {
      if (!unwanted(row[place])) continue;
      std::swap(row[place], row[--counts_[job]]);
      trail_.push_back(job);
    }
  }

  [[nodiscard]] std::size_t mark() const { return trail_.size(); }
  void undo_to(std::size_t mark) {
    for (; trail_.size() > mark; trail_.pop_back()) ++counts_[trail_.back()];
  }

 private:
  int width_;
  std::vector<int> machines_;
  std::vector<int> counts_;
  std::vector<int> trail_;
};

}  // namespace fairgrid::unrelated_machines
