// Works on the knapsack relaxation with only each job's few cheapest machines, where a step costs a
// fraction of what it does on all pairs. The multipliers that it finds there lead the repacking to
// schedules. If they rule out a capacity instead, they often do so on all pairs too.
#pragma once

#include "algorithms/search/decision.hpp"
#include "algorithms/unrelated_machines/auto/prices.hpp"
#include "algorithms/unrelated_machines/incumbent.hpp"

namespace fairgrid::unrelated_machines {

class NarrowSearch {
 public:
  /// The prices must hold for every schedule as good as the incumbent. They may change.
  NarrowSearch(const Instance& instance, const TimePrices& prices, Incumbent& incumbent,
               Random& random);

  /// With less, a call is over before the repacking has had a fair chance.
  [[nodiscard]] std::int64_t least_work() const;

  /// Improves the incumbent and its bound. One relaxation and one repacking may overrun the budget.
  void work(Budget& budget);

  /// The capacity is below the incumbent, which gets any schedule. `refuted` holds for all pairs.
  Decision decide(Time capacity, Budget& budget);

 private:
  Decision decide_on_all(Pairs pairs, Time capacity, Budget& budget);
  Decision offer(const Solution& machine_of, Time capacity);

  const Instance& instance_;
  const TimePrices& prices_;
  Incumbent& incumbent_;
  Random& random_;
  /// How many machines a job may use.
  int width_;
  std::vector<double> multipliers_;
  /// The capacity that they are for.
  Time last_capacity_ = -1;
  /// The last bound that was tried in vain.
  Time surviving_ = -1;
};

}  // namespace fairgrid::unrelated_machines
