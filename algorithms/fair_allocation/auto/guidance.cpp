#include "algorithms/fair_allocation/auto/guidance.hpp"

#include "algorithms/search/sorting.hpp"

namespace fairgrid::fair_allocation {

Guidance guidance_from(const Instance& instance, const MachineDuals& prices,
                       const Subproblem& subproblem, Stop stop) {
  const int count = std::min(instance.jobs(), 2 * instance.jobs() / instance.machines() + 5);
  const double weight = weight_of(instance, Goal::fairness, prices) / instance.machines();
  Guidance guidance;
  std::vector<Keyed> losses(instance.jobs());
  for (int machine = 0; machine < instance.machines(); ++machine) {
    if (stop.requested()) return {};
    for (int job = 0; job < instance.jobs(); ++job) {
      losses[job] = {subproblem.gains[job] - prices.gain(instance, machine, job), job};
    }
    std::nth_element(losses.begin(), losses.begin() + count, losses.end());
    guidance.capacity_duals.push_back(prices.work[machine] / weight);
    guidance.favourites.push_back(sorted_by_key({losses.begin(), losses.begin() + count}, stop));
  }
  return guidance;
}

}  // namespace fairgrid::fair_allocation
