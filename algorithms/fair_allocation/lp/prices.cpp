#include "algorithms/fair_allocation/lp/prices.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>

#include "algorithms/core/portable_math.hpp"
#include "algorithms/fair_allocation/lp/curvature.hpp"

namespace fairgrid::fair_allocation {
namespace {

/// The prices need only be near: sifting finishes. A step is in logarithms, where 0.5 is 65%.
constexpr int price_steps = 100;
constexpr double longest_price_step = 0.5;

MachineDuals opening_prices(const Instance& instance, Goal goal) {
  MachineDuals prices;
  for (int machine = 0; machine < instance.machines(); ++machine) {
    const auto& benefits = instance.benefits.on(machine);
    const auto& workloads = instance.workloads.on(machine);
    const double benefit = std::accumulate(benefits.begin(), benefits.end(), 0.0);
    const double work = std::accumulate(workloads.begin(), workloads.end(), 0.0);
    prices.benefit.push_back(goal == Goal::fairness ? 1 / benefit : 1);
    prices.work.push_back(work == 0 ? 0 : prices.benefit.back() * benefit / work / 2);
  }
  return prices;
}

/// How the bound's logarithm changes with that of each price of work, and then of benefit. In
/// logarithms, prices need no scale and stay positive.
std::vector<double> slope_at(const Instance& instance, Goal goal, const MachineDuals& prices,
                             const Subproblem& subproblem) {
  const int machines = instance.machines();
  std::vector<double> loads(machines);
  std::vector<double> benefits(machines);
  for (int job = 0; job < instance.jobs(); ++job) {
    const int machine = subproblem.choices[job];
    if (machine < 0) continue;
    loads[machine] += instance.workload(machine, job);
    benefits[machine] += instance.benefit(machine, job);
  }
  const double value = subproblem.bound * weight_of(instance, goal, prices);
  std::vector<double> slope(2 * loads.size());
  for (int machine = 0; machine < machines; ++machine) {
    const double capacity = instance.capacities[machine];
    slope[machine] = prices.work[machine] * (capacity - loads[machine]) / value;
    if (goal == Goal::efficiency) continue;
    slope[machines + machine] =
        prices.benefit[machine] * (benefits[machine] - subproblem.bound * capacity) / value;
  }
  return slope;
}

MachineDuals stepped(MachineDuals prices, const std::vector<double>& step) {
  const std::size_t machines = prices.work.size();
  for (std::size_t machine = 0; machine < machines; ++machine) {
    prices.work[machine] *= portable_exp(step[machine]);
    prices.benefit[machine] *= portable_exp(step[machines + machine]);
  }
  return prices;
}

}  // namespace

double weight_of(const Instance& instance, Goal goal, const MachineDuals& prices) {
  if (goal == Goal::efficiency) return 1;
  return std::inner_product(prices.benefit.begin(), prices.benefit.end(),
                            instance.capacities.begin(), 0.0);
}

Subproblem solve_subproblem(const Instance& instance, Goal goal, const MachineDuals& prices,
                            Stop stop) {
  assert(std::ranges::none_of(prices.work, [](double price) { return price < 0; }));
  Subproblem subproblem{std::vector<int>(instance.jobs(), no_machine),
                        std::vector<double>(instance.jobs())};
  double capacity_cost = 0;
  for (int machine = 0; machine < instance.machines(); ++machine) {
    if (stop.requested()) {
      return subproblem;
    }
    const double* benefits = instance.benefits.on(machine).data();
    const double* workloads = instance.workloads.on(machine).data();
    const double benefit_price = prices.benefit[machine];
    const double work_price = prices.work[machine];
    for (std::size_t job = 0; job < subproblem.gains.size(); ++job) {
      const double gain = benefit_price * benefits[job] - work_price * workloads[job];
      subproblem.choices[job] +=
          (machine - subproblem.choices[job]) * int{gain > subproblem.gains[job]};
      subproblem.gains[job] = std::max(subproblem.gains[job], gain);
    }
    capacity_cost += work_price * instance.capacities[machine] * (1 + capacity_tolerance);
  }
  if (const double weight = weight_of(instance, goal, prices); weight > 0) {
    subproblem.bound =
        std::accumulate(subproblem.gains.begin(), subproblem.gains.end(), capacity_cost) / weight;
  }
  return subproblem;
}

MachineDuals estimate_prices(const Instance& instance, Goal goal, Stop stop) {
  MachineDuals prices = opening_prices(instance, goal);
  Subproblem subproblem = solve_subproblem(instance, goal, prices, stop);
  double bound = subproblem.bound;
  std::vector<double> slope = slope_at(instance, goal, prices, subproblem);
  Curvature curvature;
  double longest = longest_price_step;
  for (int round = 0; round < price_steps && !stop.requested(); ++round) {
    const std::vector<double> step = curvature.step_from(slope, longest);
    MachineDuals trial = stepped(prices, step);
    subproblem = solve_subproblem(instance, goal, trial, stop);
    std::vector<double> trial_slope = slope_at(instance, goal, trial, subproblem);
    // A step that fails still shows the curvature, so the next one differs and no line search is
    // needed.
    curvature.update(step, slope, trial_slope);
    const bool lower = subproblem.bound < bound;
    longest = std::min(longest_price_step, longest * (lower ? 2 : 0.5));
    if (!lower) continue;
    bound = subproblem.bound;
    prices = std::move(trial);
    slope = std::move(trial_slope);
  }
  return prices;
}

}  // namespace fairgrid::fair_allocation
