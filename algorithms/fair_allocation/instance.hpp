#pragma once

#include <cstddef>
#include <vector>

namespace fairgrid::fair_allocation {

inline constexpr int most_jobs = 10'000'000;
inline constexpr int most_machines = 100'000;
inline constexpr long long most_pairs = 200'000'000;

/// A load may pass its capacity by this share, so that 0.1 and 0.2 fit into 0.3.
inline constexpr double capacity_tolerance = 1e-10;
/// A bound within this share of a score proves it optimal.
inline constexpr double score_tolerance = 1e-9;

/// A number for each job: one row that all machines share, or one row for each machine.
struct JobValues {
  std::vector<std::vector<double>> rows;

  [[nodiscard]] bool shared() const { return rows.size() == 1; }
  [[nodiscard]] const std::vector<double>& on(int machine) const {
    return rows[shared() ? 0 : machine];
  }
  bool operator==(const JobValues&) const = default;
};

/// Give each job to at most one machine, within the capacities, and maximise the smallest score:
/// a machine's benefit divided by its capacity.
struct Instance {
  std::vector<double> capacities;
  JobValues workloads;
  JobValues benefits;

  [[nodiscard]] int machines() const { return static_cast<int>(capacities.size()); }
  [[nodiscard]] int jobs() const { return static_cast<int>(workloads.rows.front().size()); }
  [[nodiscard]] double workload(int machine, int job) const { return workloads.on(machine)[job]; }
  [[nodiscard]] double benefit(int machine, int job) const { return benefits.on(machine)[job]; }
  bool operator==(const Instance&) const = default;
};

/// Throws InputError unless there is a job and a machine, and at most `most_pairs` of the two.
void validate_size(std::size_t jobs, std::size_t machines);

/// Throws InputError unless the rows match, every number lies between 10^-50 and 2^53 (a workload
/// or benefit may also be 0), and the objective cannot pass 2^53.
void validate(const Instance& instance);

}  // namespace fairgrid::fair_allocation
