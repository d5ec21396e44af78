// Maximum-flow makespan minimisation: bisect on the costs of the slots, and ask a maximum flow
// whether the jobs fit within each. Every flow starts from the one before.
#include <numeric>

#include "algorithms/semi_matching/paper/dinitz.hpp"
#include "algorithms/semi_matching/paper/methods.hpp"
#include "algorithms/semi_matching/problem.hpp"

namespace fairgrid::semi_matching {
namespace {

/// Whether it ran to its end.
bool bisect_peak(const Instance& instance, const Costs& costs, Schedule& schedule, Budget& budget) {
  const std::vector<int> degrees = machine_degrees(instance);
  const double first_peak = schedule.peak(costs);
  std::vector<double> candidates;
  for (int machine = 0; machine < instance.machines && !budget.exhausted(); ++machine) {
    for (int position = 1; position <= degrees[machine]; ++position) {
      const double cost = costs.slot(machine, position);
      if (cost >= first_peak) break;
      candidates.push_back(cost);
    }
  }
  Dinitz flow(instance, schedule);
  std::vector<int> machines(instance.machines);
  std::iota(machines.begin(), machines.end(), 0);
  std::vector<int> capacity(instance.machines);
  // A flow that fails never raises the peak, so the schedule stays as good as the best success.
  while (!candidates.empty() && !budget.exhausted()) {
    const auto middle = candidates.begin() + std::ssize(candidates) / 2;
    std::ranges::nth_element(candidates, middle);
    const double threshold = *middle;
    for (const int machine : machines) {
      capacity[machine] = costs.slots_within(machine, threshold, 0, degrees[machine]);
    }
    const bool fits = flow.drain(machines, capacity, budget);
    const double peak = schedule.peak(costs);
    std::erase_if(candidates,
                  [&](double cost) { return cost >= peak || (!fits && cost <= threshold); });
  }
  return !budget.exhausted();
}

}  // namespace

Algorithm mfmm() {
  return {.name = "mfmm",
          .summary = "exact for the goal max only: bisects on it, with a maximum flow a step",
          .solve = [](const Instance& instance, Run& run) {
            const Costs costs(instance);
            Schedule schedule(instance, least_flexible_first(instance, costs, run));
            Budget budget(Budget::unlimited, run.stop);
            const bool finished = bisect_peak(instance, costs, schedule, budget);
            return std::move(schedule).answer(costs, finished && instance.goal == Goal::max);
          }};
}

}  // namespace fairgrid::semi_matching
