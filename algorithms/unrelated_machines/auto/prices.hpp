// The dual of the linear relaxation: a price for a unit of each machine's time. It bounds the
// makespan, rules out dear pairs, and tells the searches which pairs are promising.
#pragma once

#include <span>
#include <vector>

#include "algorithms/core/problem.hpp"
#include "algorithms/unrelated_machines/auto/pairs.hpp"

namespace fairgrid::unrelated_machines {

struct TimePrices {
  /// Positive, and adding up to 1.
  std::vector<double> of_machine;
  /// What each machine charges for a job, whatever its time. All 0 unless job limits are priced.
  std::vector<double> of_place;
  /// The cost of each job on its cheapest machine.
  std::vector<double> of_job;
  /// Their sum, less the price of all the places. No makespan is below it.
  double total = 0;
  /// Those machines. With many jobs to a machine, this is nearly an optimal schedule.
  Solution cheapest;

  [[nodiscard]] double cost(int machine, Time time) const {
    return of_machine[machine] * static_cast<double>(time);
  }
  [[nodiscard]] double cost(const Pair& pair) const {
    return cost(pair.machine, pair.time) + of_place[pair.machine];
  }
  [[nodiscard]] double reduced_cost(const Pair& pair) const {
    return cost(pair) - of_job[pair.job];
  }
};

/// Nearly optimal prices, leaving out pairs longer than `capacity`. Every job needs a shorter one.
TimePrices find_prices(const Instance& instance, Time capacity, Budget& budget);

/// Valid prices from any guess at them, for the schedules with no load above `capacity`. In those,
/// no machine may have more jobs than its limit.
TimePrices prices_with_places(const Instance& instance, Time capacity, std::span<const int> limits,
                              std::vector<double> of_machine, std::vector<double> of_place);

/// Every pair that a schedule with no load above `capacity` could use. A job may have none.
Pairs affordable_pairs(const Instance& instance, const TimePrices& prices, Time capacity);

}  // namespace fairgrid::unrelated_machines
