#pragma once

#include <span>
#include <vector>

#include "algorithms/unrelated_machines/instance.hpp"

namespace fairgrid::unrelated_machines {

struct Pair {
  int job;
  int machine;
  Time time;
};

/// Some of an instance's pairs, numbered job by job.
class Pairs {
 public:
  void add(Pair pair) { pairs_.push_back(pair); }
  /// Closes the current job's list. Call it once for every job, in order.
  void end_job() { starts_.push_back(size()); }

  [[nodiscard]] int size() const { return static_cast<int>(pairs_.size()); }
  [[nodiscard]] int jobs() const { return static_cast<int>(starts_.size()) - 1; }
  [[nodiscard]] const Pair& operator[](int number) const { return pairs_[number]; }
  /// The job's pairs run from this number up to the next job's.
  [[nodiscard]] int first_of(int job) const { return starts_[job]; }
  [[nodiscard]] std::span<const Pair> of(int job) const {
    return std::span(pairs_).subspan(starts_[job], starts_[job + 1] - starts_[job]);
  }

 private:
  std::vector<Pair> pairs_;
  std::vector<int> starts_{0};
};

}  // namespace fairgrid::unrelated_machines
