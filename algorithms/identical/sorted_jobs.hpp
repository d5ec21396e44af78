#pragma once

#include "algorithms/core/problem.hpp"
#include "algorithms/identical/instance.hpp"

namespace fairgrid::identical {

/// The jobs from largest to smallest, equal ones in their given order. The algorithms work on
/// these ranks.
struct SortedJobs {
  explicit SortedJobs(const Instance& instance);

  /// Nothing, if there are very many jobs and the stop comes before they are in order.
  static std::optional<SortedJobs> unless_stopped(const Instance& instance, Stop stop);

  /// Turns the machine of each rank into the machine of each job.
  [[nodiscard]] Solution by_job(SolutionView machine_of_rank) const;

  int machines = 0;
  std::vector<Size> sizes;
  std::vector<int> jobs;

 private:
  SortedJobs() = default;
};

}  // namespace fairgrid::identical
