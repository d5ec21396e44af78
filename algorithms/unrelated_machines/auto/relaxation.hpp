// Relaxes "each job once" by a multiplier for each job, which leaves one knapsack a machine
// (Martello, Soumis and Toth; with variable fixing, Åblad, Spensieri and Strömberg). A schedule
// collects every multiplier, so there is none if the knapsacks together collect less. Multipliers
// are whole numbers, and that test is exact.
//
// S. Martello, F. Soumis and P. Toth, "Exact and approximation algorithms for makespan minimization
//   on unrelated parallel machines", Discrete Applied Mathematics 75(2), 1997.
// E. Åblad, A.-B. Strömberg and D. Spensieri, "Exact makespan minimization of unrelated parallel
//   machines", Open Journal of Mathematical Optimization 2, 2021.
#pragma once

#include <optional>
#include <vector>

#include "algorithms/relaxation/volume.hpp"
#include "algorithms/unrelated_machines/auto/knapsack.hpp"
#include "algorithms/unrelated_machines/auto/partial_schedule.hpp"

namespace fairgrid::unrelated_machines {

class KnapsackRelaxation : PackingOracle {
 public:
  /// `multipliers` are a first guess, in any unit.
  KnapsackRelaxation(const PartialSchedule& node, std::vector<double> multipliers);

  /// Looks for multipliers that refute the node, which must be propagated, by the volume method.
  /// `found` means that the knapsacks' packings hold every free job.
  Decision tighten(int steps, Budget& budget);

  /// After `found`: the schedule of those packings. It may overflow if weights were rounded.
  [[nodiscard]] Solution covering_schedule() const;

  /// After `unfinished`: the pairs whose use would cost the knapsacks more than their surplus.
  std::vector<int> hopeless_pairs(Budget& budget);

  /// After `unfinished`: whether those steps took a third off the surplus, so that more may refute.
  [[nodiscard]] bool closing_in() const {
    return 3 * volume_.surplus() < 2 * volume_.first_surplus();
  }

  /// After `unfinished`: what the knapsacks collect beyond the multipliers.
  [[nodiscard]] double surplus() const { return volume_.surplus(); }
  /// The node's pairs, machine by machine, the shortest first.
  [[nodiscard]] const std::vector<int>& pairs_by_machine() const { return pairs_by_machine_; }

  /// How often recent packings held the pair: nearly a fractional schedule.
  [[nodiscard]] double share(int pair) const { return shares_[pair]; }
  [[nodiscard]] const std::vector<double>& multipliers() const { return multipliers_; }
  /// Those of the free jobs, scaled to keep their sum there. So they stay in proportion to the
  /// rest.
  void copy_multipliers_to(std::vector<double>& all) const;
  void set_multipliers(const std::vector<double>& multipliers) { multipliers_ = multipliers; }

 private:
  void gather_items();
  std::span<KnapsackItem> items_of(int machine);
  std::int64_t set_profits(std::vector<double>& multipliers);
  std::optional<double> surplus_at(std::vector<double>& multipliers,
                                   std::vector<double>& shortfall) override;
  void blend(double weight, bool is_best) override;

  const PartialSchedule& node_;
  std::vector<int> pairs_by_machine_;
  Knapsack knapsack_;
  std::vector<int> free_jobs_;
  /// The open pairs, machine by machine.
  std::vector<KnapsackItem> items_;
  std::vector<int> pair_of_item_;
  std::vector<int> machine_starts_;

  /// For each job: the best multipliers so far, and those on trial as whole numbers.
  std::vector<double> multipliers_;
  std::vector<Profit> profits_;
  std::vector<double> shares_;
  VolumeMethod volume_;
  /// Of the call of `tighten` that is under way.
  Budget* budget_ = nullptr;
};

}  // namespace fairgrid::unrelated_machines
