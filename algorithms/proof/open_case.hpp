#pragma once

#include <span>

#include "algorithms/proof/better_solution.hpp"

namespace fairgrid::proof {

/// Machines that cannot be told apart: by their column, what is left of their room and need, or
/// the jobs that may still go there.
struct Twins {
  const Column* column = nullptr;
  Amount room = 0;
  Amount need = 0;
  std::vector<int> jobs;
  std::vector<int> machines;
};

/// What is still possible in one case of a proof. Each change is followed by the same deductions
/// as in the checker, so that both arrive at the same case.
class OpenCase {
 public:
  explicit OpenCase(const BetterSolution& wanted);

  [[nodiscard]] bool is_impossible() const { return impossible_; }
  [[nodiscard]] const std::vector<Twins>& groups() const { return groups_; }
  /// Those on no machine yet, in order.
  [[nodiscard]] const std::vector<int>& free_jobs() const { return free_jobs_; }
  [[nodiscard]] int jobs() const { return jobs_; }
  [[nodiscard]] std::int64_t pairs() const;

  /// The job goes on the group's first machine.
  [[nodiscard]] OpenCase with(int job, int group) const;
  /// It goes on none of the group's machines.
  [[nodiscard]] OpenCase without(int job, int group) const;
  /// Each group keeps only these of its jobs.
  [[nodiscard]] OpenCase narrowed(std::vector<std::vector<int>> jobs) const;

 private:
  void place(std::span<const std::pair<int, int>> jobs_and_groups);
  void deduce();
  void merge_twins();

  std::vector<Twins> groups_;
  std::vector<int> free_jobs_;
  int jobs_;
  bool impossible_ = false;
};

}  // namespace fairgrid::proof
