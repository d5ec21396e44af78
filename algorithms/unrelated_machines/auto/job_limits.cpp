#include "algorithms/unrelated_machines/auto/job_limits.hpp"

#include <algorithm>
#include <numeric>

#include "algorithms/linear/linear_model.hpp"

namespace fairgrid::unrelated_machines {

std::optional<std::vector<int>> tight_job_limits(const Instance& instance, Time capacity,
                                                 Stop stop) {
  std::vector<int> limits(instance.machines);
  for (int machine = 0; machine < instance.machines; ++machine) {
    if (stop.requested()) return std::nullopt;
    std::vector<Time> times;
    for (int job = 0; job < instance.jobs(); ++job) {
      if (instance.allows(job, machine)) times.push_back(instance.time(job, machine));
    }
    std::ranges::sort(times);
    std::partial_sum(times.begin(), times.end(), times.begin());
    limits[machine] = static_cast<int>(std::ranges::upper_bound(times, capacity) - times.begin());
  }
  if (std::accumulate(limits.begin(), limits.end(), 0) != instance.jobs()) return std::nullopt;
  return limits;
}

std::optional<TimePrices> prices_with_limits(const Instance& instance, Time capacity,
                                             const Pairs& pairs, std::span<const int> limits,
                                             Stop stop) {
  const int machines = instance.machines;
  LinearModel model;
  const int makespan = model.add_variable({.cost = 1});
  // The rows: each machine's load, each machine's number of jobs, and each job.
  model.constraints.assign(machines, {.terms = {{makespan, 1}}, .lowest = 0});
  for (const int limit : limits) model.add_constraint({.lowest = -static_cast<double>(limit)});
  for (int job = 0; job < pairs.jobs(); ++job) {
    const int row = model.add_constraint({.lowest = 1});
    for (const Pair& pair : pairs.of(job)) {
      const int share = model.add_variable({});
      model.constraints[pair.machine].terms.push_back({share, -static_cast<double>(pair.time)});
      model.constraints[machines + pair.machine].terms.push_back({share, -1});
      model.constraints[row].terms.push_back({share, 1});
    }
  }
  LinearProgram program(model, stop);
  if (program.solve() != SolveStatus::optimal) return std::nullopt;
  const auto duals = program.duals().begin();
  return prices_with_places(instance, capacity, limits, {duals, duals + machines},
                            {duals + machines, duals + machines + machines});
}

}  // namespace fairgrid::unrelated_machines
