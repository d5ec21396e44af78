#pragma once

#include <vector>

#include "algorithms/core/budget.hpp"
#include "algorithms/fair_allocation/instance.hpp"

namespace fairgrid::fair_allocation {

/// Both LP relaxations in closed form, where a benefit is a machine's quality times a job's value,
/// and a workload is a job's size over a machine's speed. Any other instance is first relaxed to
/// that form, so the bounds always hold. Takes O(mn + n log n).
class ProductForm {
 public:
  /// A stop leaves both bounds infinite.
  explicit ProductForm(const Instance& instance, Stop stop = {});

  /// Whether the instance has the form, so that the bounds are its LP values.
  [[nodiscard]] bool exact() const { return exact_; }
  [[nodiscard]] double score_bound() const;
  [[nodiscard]] double benefit_bound() const;

 private:
  struct Machine {
    /// Quality times speed.
    double yield;
    double quality;
    /// Capacity times speed.
    double room;
  };
  struct Job {
    double workload;
    double value;
  };

  [[nodiscard]] std::vector<Job> factorise(const Instance& instance, Stop stop);
  /// The fractional knapsack: the most value that fits this room.
  [[nodiscard]] double value_within(double room) const;

  bool exact_ = true;
  std::vector<Machine> machines_;
  /// By falling value for each unit of work, with the sums of those before each.
  std::vector<Job> jobs_;
  std::vector<Job> before_;
};

}  // namespace fairgrid::fair_allocation
