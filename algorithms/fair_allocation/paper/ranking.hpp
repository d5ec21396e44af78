#pragma once

#include <optional>

#include "algorithms/fair_allocation/machine_loads.hpp"

namespace fairgrid::fair_allocation {

/// What makes a job attractive: its benefit, as in the thesis, or that for each unit of work.
enum class Merit : std::uint8_t { benefit, density };

inline double density(double benefit, double workload) {
  return workload > 0 ? benefit / workload : std::numeric_limits<double>::infinity();
}

/// The jobs by falling merit, then by rising index, on one machine or on several that agree.
/// The instance must outlive it, and after a stop it is of no use.
class Ranking {
 public:
  Ranking(const Instance& instance, int machine, Merit merit, Stop stop);

  /// Whether these benefits are a multiple of the ranking's own, and rank the jobs alike. Densities
  /// that only rounding tells apart count as alike.
  bool holds_for(const std::vector<double>& benefits);

  /// The first rank from `rank` on whose job is free and fits the machine, or the number of jobs.
  /// A job that is taken must stay so.
  int next_fit(int rank, const std::vector<bool>& taken, const MachineLoads& loads, int machine);
  [[nodiscard]] int job(int rank) const { return jobs_[rank]; }

 private:
  [[nodiscard]] std::vector<int> find_close_calls() const;

  const std::vector<double>& benefits_;
  Merit merit_;
  std::vector<int> jobs_;
  /// For each block of ranks, the least workload; 0 if workloads differ by machine.
  std::vector<double> lightest_;
  /// Every job above this rank is taken.
  int first_free_ = 0;
  /// The ranks whose benefit is within rounding of the one above.
  std::optional<std::vector<int>> close_calls_;
};

}  // namespace fairgrid::fair_allocation
