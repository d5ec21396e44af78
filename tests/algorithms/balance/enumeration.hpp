// Small instances under random combinations of rules, and their optima by trying every assignment.
#pragma once

#include <numeric>

#include "algorithms/balance/problem.hpp"

namespace fairgrid::balance {

inline PerMachine random_limits(int machines, Size lowest, Size highest, Random& random) {
  PerMachine limits{std::vector<Size>(random.chance(0.5) ? 1 : machines)};
  for (Size& value : limits.values) value = random.between(lowest, highest);
  return limits;
}

inline std::vector<int> random_subset(int count, int size, Random& random) {
  std::vector<int> all(count);
  std::iota(all.begin(), all.end(), 0);
  random.shuffle(all);
  all.resize(std::min(size, count));
  return all;
}

inline std::vector<Size> random_amounts(int jobs, Random& random) {
  const Size largest = std::array<Size, 4>{3, 20, 300, 1'000'000'000}[random.below(4)];
  const Size step = random.chance(0.2) ? 6 : 1;
  const Size smallest = random.chance(0.5) ? 0 : largest / 3;
  std::vector<Size> amounts(jobs);
  for (Size& amount : amounts) amount = step * random.between(smallest, largest);
  return amounts;
}

inline void add_rules_on_jobs(Instance& instance, double chance, Random& random) {
  const int jobs = instance.jobs();
  const int machines = instance.machines;
  while (random.chance(chance)) instance.together.push_back(random_subset(jobs, 2, random));
  for (int lists = random.chance(chance) ? 1 + random.below(4) : 0; lists > 0; --lists)
    instance.apart.push_back(random_subset(jobs, random.between(2, std::max(2, machines)), random));
  if (random.chance(chance)) instance.allowed.resize(jobs);
  for (auto& listed : instance.allowed) {
    if (random.chance(0.5)) listed = random_subset(machines, 1 + random.below(machines), random);
  }
  if (!random.chance(chance)) return;
  for (int job = 0; job < jobs; ++job)
    instance.current.push_back(random.chance(0.15) ? -1 - random.below(2) : random.below(machines));
  if (random.chance(0.8)) instance.max_moves = random.below(jobs);
}

inline Instance random_instance(std::uint64_t seed) {
  Random random(seed);
  const int machines = 1 + random.below(4);
  const int jobs = machines == 4 ? random.between(1, 7) : random.between(3, machines == 3 ? 8 : 11);
  const double chance = random.real(0.05, 0.45);
  Instance instance{static_cast<Goal>(random.below(4)), machines, random_amounts(jobs, random)};
  const auto mean = [&](const std::vector<Size>& amounts) {
    return std::reduce(amounts.begin(), amounts.end()) / machines;
  };
  const Size load = mean(instance.sizes);
  if (random.chance(chance)) {
    instance.speed_unit = random.chance(0.5) ? 1 : 10;
    instance.speeds =
        random_limits(machines, instance.speed_unit / 2 + 1, 3 * instance.speed_unit, random);
  }
  if (random.chance(chance)) instance.initial_loads = random_limits(machines, 0, load, random);
  if (random.chance(chance))
    instance.min_jobs = random_limits(machines, 0, jobs / machines + 1, random);
  if (random.chance(chance))
    instance.max_jobs = random_limits(machines, jobs / machines, jobs, random);
  instance.equal_counts = random.chance(chance);
  if (random.chance(instance.goal == Goal::fewest ? 0.9 : chance))
    instance.capacity = random_limits(machines, load, 3 * load, random);
  while (random.chance(chance)) {
    std::vector<Size> needs = random_amounts(jobs, random);
    instance.resources.push_back(
        {"cpu", needs, random_limits(machines, mean(needs), 2 * mean(needs), random)});
  }
  add_rules_on_jobs(instance, chance, random);
  validate(instance);
  return instance;
}

/// The rules once more, from their definitions.
inline std::optional<double> objective_by_definition(const Instance& instance,
                                                     const Solution& machine_of) {
  const auto spans = [&](const std::vector<int>& jobs) {
    unsigned machines = 0;
    for (const int job : jobs) machines |= 1U << machine_of[job];
    return std::popcount(machines);
  };
  bool is_valid = true;
  for (const auto& jobs : instance.together) is_valid &= spans(jobs) <= 1;
  for (const auto& jobs : instance.apart) is_valid &= spans(jobs) == std::ssize(jobs);
  Size moves = 0;
  for (int job = 0; job < instance.jobs(); ++job) {
    if (!instance.allowed.empty() && instance.allowed[job])
      is_valid &= std::ranges::count(*instance.allowed[job], machine_of[job]) == 1;
    if (!instance.current.empty())
      moves +=
          static_cast<int>(instance.current[job] != -1 && instance.current[job] != machine_of[job]);
  }
  if (!is_valid || moves > instance.max_moves.value_or(99)) return std::nullopt;
  double smallest = 1e300;
  double largest = 0;
  Size fewest = 99;
  Size most = 0;
  double used = 0;
  for (int machine = 0; machine < instance.machines; ++machine) {
    const auto sum = [&](const std::vector<Size>& amounts) {
      Size total = 0;
      for (int job = 0; job < instance.jobs(); ++job)
        total += machine_of[job] == machine ? amounts[job] : 0;
      return total;
    };
    const Size count = std::ranges::count(machine_of, machine);
    if (count == 0 && instance.goal == Goal::fewest) continue;
    const Size whole =
        (instance.initial_loads.of(machine, 0) + sum(instance.sizes)) * instance.speed_unit;
    const Size speed = instance.speeds.of(machine, 1);
    is_valid &= whole <= instance.capacity.of(machine, no_limit) * speed;
    is_valid &=
        count >= instance.min_jobs.of(machine, 0) && count <= instance.max_jobs.of(machine, 99);
    for (const Resource& resource : instance.resources)
      is_valid &= sum(resource.needs) <= resource.capacity.of(machine, 0);
    smallest = std::min(smallest, static_cast<double>(whole) / static_cast<double>(speed));
    largest = std::max(largest, static_cast<double>(whole) / static_cast<double>(speed));
    fewest = std::min(fewest, count);
    most = std::max(most, count);
    ++used;
  }
  if (!is_valid || (instance.equal_counts && most > fewest + 1)) return std::nullopt;
  return std::array{largest, smallest, largest - smallest, used}[static_cast<int>(instance.goal)];
}

inline void for_each_assignment(const Instance& instance,
                                const std::function<void(const Solution&)>& visit) {
  Solution machine_of(instance.jobs());
  for (int job = 0; job < instance.jobs();) {
    visit(machine_of);
    for (job = 0; job < instance.jobs() && ++machine_of[job] == instance.machines; ++job)
      machine_of[job] = 0;
  }
}

inline double sign_of(const Instance& instance) { return instance.goal == Goal::smallest ? -1 : 1; }

inline std::optional<double> enumerated_optimum(const Instance& instance) {
  std::optional<double> best;
  for_each_assignment(instance, [&](const Solution& machine_of) {
    const std::optional<double> objective = objective_by_definition(instance, machine_of);
    if (objective && (!best || sign_of(instance) * *objective < sign_of(instance) * *best))
      best = objective;
  });
  return best;
}

}  // namespace fairgrid::balance
