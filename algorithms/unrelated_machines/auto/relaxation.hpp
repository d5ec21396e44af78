// Relaxes "each job once" by a multiplier for each job, which leaves one knapsack a machine
// (Martello, Soumis and Toth; with variable fixing, Åblad, Spensieri and Strömberg). A schedule
// collects every multiplier, so there is none if the knapsacks together collect less. Multipliers
// are whole numbers, and that test is exact.
//
// S. Martello, F. Soumis and P. Toth, "Exact and approximation algorithms for makespan minimization
//   on unrelated parallel machines", Discrete Applied Mathematics 75(2), 1997.
// E. Åblad, A.-B. Strömberg and D. Spensieri, "Exact makespan minimization of unrelated parallel
//   machines", Open Journal of Mathematical Optimization 2, 2021.
// F. Barahona and R. Anbil, "The volume algorithm: producing primal solutions with a subgradient
//   method", Mathematical Programming 87(3), 2000.
#pragma once

#include <optional>
#include <vector>

#include "algorithms/search/decision.hpp"
#include "algorithms/unrelated_machines/auto/knapsack.hpp"
#include "algorithms/unrelated_machines/auto/partial_schedule.hpp"

namespace fairgrid::unrelated_machines {

class KnapsackRelaxation {
 public:
  /// `multipliers` are a first guess, in any unit.
  KnapsackRelaxation(const PartialSchedule& node, std::vector<double> multipliers);

  /// Looks for multipliers that refute the node, which must be propagated, by the volume algorithm
  /// (Barahona and Anbil). `found` means that the knapsacks' packings hold every free job.
  Decision tighten(int steps, Budget& budget);

  /// After `found`: the schedule of those packings. It may overflow if weights were rounded.
  [[nodiscard]] Solution covering_schedule() const;

  /// After `unfinished`: the pairs whose use would cost the knapsacks more than their surplus.
  std::vector<int> hopeless_pairs(Budget& budget);

  /// After `unfinished`: whether those steps took a third off the surplus, so that more may refute.
  [[nodiscard]] bool closing_in() const { return 3 * surplus_ < 2 * first_surplus_; }

  /// How often recent packings held the pair: nearly a fractional schedule.
  [[nodiscard]] double share(int pair) const { return shares_[pair]; }
  [[nodiscard]] const std::vector<double>& multipliers() const { return multipliers_; }
  void set_multipliers(const std::vector<double>& multipliers) { multipliers_ = multipliers; }

 private:
  void gather_items();
  std::span<KnapsackItem> items_of(int machine);
  std::int64_t set_profits(std::vector<double>& multipliers);
  std::optional<std::int64_t> surplus_at(std::vector<double>& multipliers, Budget& budget);
  void blend(double weight);
  [[nodiscard]] double blend_weight() const;
  void step_from_best(double length);

  const PartialSchedule& node_;
  std::vector<int> pairs_by_machine_;
  Knapsack knapsack_;
  std::vector<int> free_jobs_;
  /// The open pairs, machine by machine.
  std::vector<KnapsackItem> items_;
  std::vector<int> pair_of_item_;
  std::vector<int> machine_starts_;

  /// For each job: the best multipliers so far, those on trial, and these as whole numbers.
  std::vector<double> multipliers_;
  std::vector<double> trial_;
  std::vector<Profit> profits_;
  /// For each job: 1 less the number of packings that hold it, now and on average.
  std::vector<double> shortfall_;
  std::vector<double> direction_;
  std::vector<double> shares_;
  /// The surplus under the best multipliers, and under those that `tighten` began with.
  std::int64_t surplus_ = 0;
  std::int64_t first_surplus_ = 0;
};

}  // namespace fairgrid::unrelated_machines
