// Local search from the other side: no machine ever passes the capacity, but a job may be on no
// machine, or on several. One machine after another solves its knapsack again. A job earns its
// multiplier there, plus a penalty if no other machine holds it, and less that if one does. So this
// is the augmented Lagrangian of the knapsack relaxation, minimised one machine at a time. The
// penalty starts small, where the packings are cheap but clash, and grows until they agree.
//
// S. Boyd, N. Parikh, E. Chu, B. Peleato and J. Eckstein, "Distributed optimization and statistical
//   learning via the alternating direction method of multipliers", Foundations and Trends in
//   Machine Learning 3(1), 2011.
#pragma once

#include "algorithms/unrelated_machines/auto/relaxation.hpp"

namespace fairgrid::unrelated_machines {

class Repacking {
 public:
  /// The node is propagated, and the relaxation has failed to decide it.
  Repacking(const PartialSchedule& node, const KnapsackRelaxation& relaxation, Budget& budget);

  /// One rise of the penalty, which only a stop cuts short. A schedule may overflow if the
  /// knapsacks' weights were rounded.
  std::optional<Solution> attempt(Random& random, Budget& budget);

 private:
  struct Machine {
    int number = 0;
    /// The shortest first.
    std::vector<int> jobs;
    std::vector<KnapsackItem> items;
  };

  double worth_of_time(Budget& budget);
  void repack(Machine& machine, double penalty, Budget& budget);
  void move_multipliers(double penalty);
  [[nodiscard]] Solution schedule() const;

  const PartialSchedule& node_;
  const std::vector<double>& first_multipliers_;
  std::vector<Machine> machines_;
  Knapsack knapsack_;
  /// About what a machine's packing can afford to lose, in the unit of the multipliers.
  double leeway_ = 0;

  // For each job.
  std::vector<double> multipliers_;
  std::vector<int> holders_;
  std::vector<int> sweeps_unheld_;
  /// The free jobs with no holder.
  int unheld_ = 0;
  std::vector<double> earnings_;
};

}  // namespace fairgrid::unrelated_machines
