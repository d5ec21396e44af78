#pragma once

#include <algorithm>
#include <array>
#include <limits>

#include "algorithms/core/random.hpp"
#include "algorithms/unrelated_machines/instance.hpp"

namespace fairgrid::unrelated_machines {

/// Tries every schedule, leaving one early only when a load has reached the best makespan.
inline Time optimum_by_enumeration(const Instance& instance) {
  Time best = std::numeric_limits<Time>::max();
  std::vector<Time> loads(instance.machines);
  const auto place = [&](const auto& self, int job) -> void {
    if (std::ranges::max(loads) >= best) return;
    if (job == instance.jobs()) {
      best = std::ranges::max(loads);
      return;
    }
    for (int machine = 0; machine < instance.machines; ++machine) {
      if (!instance.allows(job, machine)) continue;
      loads[machine] += instance.time(job, machine);
      self(self, job + 1);
      loads[machine] -= instance.time(job, machine);
    }
  };
  place(place, 0);
  return best;
}

enum class Machines { unrelated, identical, proportional, nearly_identical };

/// Times are drawn from [lowest, highest], then shaped to the kind of machines.
inline Instance random_instance(int jobs, int machines, Machines kind, Time lowest, Time highest,
                                Random& random) {
  Instance instance{.machines = machines};
  std::vector<Time> slowness(machines, 1);
  if (kind == Machines::proportional) {
    for (Time& factor : slowness) factor = random.between(1, 4);
  }
  for (int job = 0; job < jobs; ++job) {
    const Time size = random.between(lowest, highest);
    for (const Time factor : slowness) {
      const Time noise = kind == Machines::nearly_identical ? random.between(0, 2) : 0;
      instance.times.push_back(kind == Machines::unrelated ? random.between(lowest, highest)
                                                           : size * factor + noise);
    }
  }
  return instance;
}

/// Forbids about a third of the pairs, but leaves every job a machine.
inline void forbid_some(Instance& instance, Random& random) {
  for (int job = 0; job < instance.jobs(); ++job) {
    const int kept = random.below(instance.machines);
    for (int machine = 0; machine < instance.machines; ++machine) {
      if (machine != kept && random.chance(0.4))
        instance.times[job * instance.machines + machine] = forbidden;
    }
  }
}

/// Every kind of machines, from one to more than there are jobs; times from 0 to 10^14, in wide
/// ranges and in narrow ones where a single unit decides; and sometimes forbidden pairs.
inline Instance small_instance(Random& random, int most_jobs_drawn = 9) {
  constexpr Time billion = 1'000'000'000;
  constexpr std::array<std::array<Time, 2>, 9> ranges{
      {{0, 3},
       {1, 20},
       {1, 100},
       {100, 1000},
       {1000, 1100},
       {20'000, 20'010},
       {1, billion},
       {billion - 20, billion},
       {100'000 * billion - 50, 100'000 * billion}}};
  const auto [lowest, highest] = ranges[random.below(ranges.size())];
  const auto kind =
      random.chance(0.4) ? Machines::unrelated : static_cast<Machines>(random.below(4));
  const int jobs = 1 + random.below(most_jobs_drawn);
  const int machines = 1 + random.below(5);
  Instance instance = random_instance(jobs, machines, kind, lowest, highest, random);
  if (random.chance(0.3)) forbid_some(instance, random);
  validate(instance);
  return instance;
}

}  // namespace fairgrid::unrelated_machines
