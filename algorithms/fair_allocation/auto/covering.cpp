#include "algorithms/fair_allocation/auto/covering.hpp"

#include <numeric>

#include "algorithms/fair_allocation/auto/kinds.hpp"
#include "algorithms/identical/auto/auto.hpp"
#include "algorithms/search/sorting.hpp"

namespace fairgrid::fair_allocation {
namespace {

/// On fuller machines, a schedule that ignores the workloads seldom fits.
constexpr double fullest_share = 0.9;
/// Sizes add up to about this at most, so that every load is exact as a double.
constexpr double largest_total_size = 0x1p50;

/// Each machine keeps its most beneficial jobs, as far as they fit. Says whether all do.
bool trim_to_fit(const Instance& instance, Solution& machine_of, Stop stop) {
  MachineLoads loads(instance);
  if (loads.assign(machine_of)) return true;
  loads.clear();
  std::vector<Keyed> keyed(instance.jobs());
  for (int job = 0; job < instance.jobs(); ++job) keyed[job] = {-instance.benefit(0, job), job};
  for (const int job : sorted_by_key(std::move(keyed), stop)) {
    if (loads.fits(machine_of[job], job)) {
      loads.add(machine_of[job], job);
    } else {
      machine_of[job] = no_machine;
    }
  }
  return false;
}

}  // namespace

bool resembles_covering(const Instance& instance) {
  if (std::ranges::max(first_twins_in(instance)) > 0) return false;
  const std::vector<double>& workloads = instance.workloads.on(0);
  return std::accumulate(workloads.begin(), workloads.end(), 0.0) <=
         fullest_share * instance.capacities[0] * instance.machines();
}

bool solve_as_covering(const Instance& instance, Incumbent& incumbent, Random& random,
                       Budget& budget) {
  const std::vector<double>& benefits = instance.benefits.on(0);
  const double finest = std::accumulate(benefits.begin(), benefits.end(), 0.0) / largest_total_size;
  const double grain = grain_of(benefits);
  const double unit = std::max(grain, finest);
  identical::Instance covering{.machines = instance.machines()};
  for (const double benefit : benefits) {
    // Sizes that are rounded up keep the bound valid.
    covering.sizes.push_back(unit == grain ? std::round(benefit / unit)
                                           : std::ceil(benefit / unit));
  }
  // Its schedules may not fit, so the trace must not hear of them.
  Run silent{.random = Random(random.bits()), .stop = budget.stop()};
  Answer answer = identical::solve_automatically(Sense::maximise, covering, silent, budget);
  const bool fits = trim_to_fit(instance, *answer.solution, budget.stop());
  incumbent.offer(*answer.solution);
  incumbent.tighten(*answer.bound * unit / instance.capacities[0]);
  return fits;
}

}  // namespace fairgrid::fair_allocation
