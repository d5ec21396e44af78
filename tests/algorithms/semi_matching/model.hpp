// Random instances of every kind, and the slow and obvious way to solve them.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "algorithms/core/problem.hpp"
#include "algorithms/semi_matching/instance.hpp"

namespace fairgrid::semi_matching {

inline Instance with_times(const std::vector<std::vector<int>>& eligible,
                           const std::vector<double>& times, Goal goal = Goal::sum) {
  Instance instance{
      .machines = static_cast<int>(times.size()), .cost = {.times = times}, .goal = goal};
  for (const std::vector<int>& machines : eligible) instance.add_job(machines);
  return instance;
}

/// The paper's formulas as they stand.
inline long double model_cost(const Cost& cost, int machine, int load) {
  long double total = 0;
  if (cost.kind == Cost::Kind::table) {
    for (int held = 0; held < load; ++held) total += cost.marginals[machine][held];
    return total;
  }
  const long double time = cost.times[machine];
  if (cost.kind == Cost::Kind::power) return std::pow(time * load, cost.exponent);
  if (cost.kind == Cost::Kind::completion) return time * load * (load + 1) / 2;
  return (time / 2 * load + cost.offsets[machine]) * (load + 1);
}

inline double model_marginal(const Cost& cost, int machine, int load) {
  return static_cast<double>(model_cost(cost, machine, load) - model_cost(cost, machine, load - 1));
}

inline double model_objective(const Instance& instance, const Solution& machine_of) {
  long double sum = 0;
  double peak = std::numeric_limits<double>::lowest();
  for (int machine = 0; machine < instance.machines; ++machine) {
    const int load = instance.initial_load(machine) + std::ranges::count(machine_of, machine);
    sum += model_cost(instance.cost, machine, load);
    if (load > 0) peak = std::max(peak, model_marginal(instance.cost, machine, load));
  }
  return instance.goal == Goal::sum ? static_cast<double>(sum) : peak;
}

template <class Visit>
void for_each_assignment(const Instance& instance, Visit visit, Solution partial = {}) {
  const int job = static_cast<int>(partial.size());
  if (job == instance.jobs()) return visit(partial);
  partial.push_back(-1);
  if (instance.eligible(job).empty()) for_each_assignment(instance, visit, partial);
  for (const int machine : instance.eligible(job)) {
    partial.back() = machine;
    for_each_assignment(instance, visit, partial);
  }
}

inline double enumerate_optimum(const Instance& instance) {
  double best = std::numeric_limits<double>::max();
  for_each_assignment(instance, [&](const Solution& machine_of) {
    best = std::min(best, model_objective(instance, machine_of));
  });
  return best;
}

enum class Numbers { whole, real };

inline Cost random_cost(int machines, int longest_row, Numbers numbers, Random& random) {
  Cost cost{.kind = static_cast<Cost::Kind>(random.below(4))};
  const bool whole = numbers == Numbers::whole;
  const bool past_32_bits = cost.kind != Cost::Kind::power && random.chance(0.3);
  const auto draw = [&] {
    const double small = static_cast<double>(random.below(5)) * (whole ? 1 : 0.1);
    return past_32_bits && whole ? small * 5e9 + static_cast<double>(random.below(3)) : small;
  };
  if (cost.kind == Cost::Kind::power) {
    cost.exponent = whole ? static_cast<double>(random.between(1, 3)) : random.real(1, 3);
  }
  for (int machine = 0; machine < machines; ++machine) {
    if (cost.kind == Cost::Kind::sensor) cost.offsets.push_back(draw());
    if (cost.kind != Cost::Kind::table) {
      cost.times.push_back(draw());
      continue;
    }
    auto& row = cost.marginals.emplace_back(1, whole ? draw() - draw() : draw());
    while (std::ssize(row) < longest_row) row.push_back(row.back() + draw());
  }
  return cost;
}

/// With repeated edges, idle machines, jobs that have no machine, and at times initial loads.
inline Instance random_instance(int jobs, int machines, Numbers numbers, Random& random) {
  Instance instance{.machines = machines, .skip_unassignable = true};
  for (int job = 0; job < jobs; ++job) {
    std::vector<int> eligible(random.between(job == 0 || random.chance(0.9) ? 1 : 0, 3));
    for (int& machine : eligible) machine = random.below(machines);
    instance.add_job(eligible);
  }
  if (random.chance(0.4)) instance.initial_loads.resize(machines);
  for (int& load : instance.initial_loads) load = random.below(3);
  instance.cost =
      random_cost(machines, jobs + (instance.initial_loads.empty() ? 0 : 2), numbers, random);
  instance.goal = random.chance(0.5) ? Goal::sum : Goal::max;
  validate(instance);
  return instance;
}

}  // namespace fairgrid::semi_matching
