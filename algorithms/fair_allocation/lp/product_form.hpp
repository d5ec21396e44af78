#pragma once

#include <vector>

#include "algorithms/fair_allocation/instance.hpp"

namespace fairgrid::fair_allocation {

/// Both LP relaxations in closed form, for benefits that are a machine's quality times a job's
/// value and workloads that all machines share. Any other instance is first relaxed to that form,
/// so the bounds always hold. Takes O(mn + n log n).
class ProductForm {
 public:
  explicit ProductForm(const Instance& instance);

  /// Whether the instance has the form, so that the bounds are its LP values.
  [[nodiscard]] bool exact() const { return exact_; }
  [[nodiscard]] double score_bound() const;
  [[nodiscard]] double benefit_bound() const;

 private:
  struct Machine {
    double quality;
    double capacity;
    auto operator<=>(const Machine&) const = default;
  };
  struct Job {
    double workload;
    double value;
  };

  [[nodiscard]] std::vector<Job> factorise(const Instance& instance);
  /// The fractional knapsack: the most value that fits this capacity.
  [[nodiscard]] double value_within(double capacity) const;

  bool exact_ = true;
  /// By rising quality.
  std::vector<Machine> machines_;
  /// By falling value for each unit of work, with the sums of those before each.
  std::vector<Job> jobs_;
  std::vector<Job> before_;
};

}  // namespace fairgrid::fair_allocation
