#include "algorithms/unrelated_machines/bounds.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <queue>

namespace fairgrid::unrelated_machines {

Time shortest_times_bound(const Instance& instance) {
  Time longest = 0;
  __int128_t total = 0;
  for (int job = 0; job < instance.jobs(); ++job) {
    Time shortest = std::numeric_limits<Time>::max();
    for (int machine = 0; machine < instance.machines; ++machine) {
      if (instance.allows(job, machine)) shortest = std::min(shortest, instance.time(job, machine));
    }
    longest = std::max(longest, shortest);
    total += shortest;
  }
  return std::max(longest, static_cast<Time>((total + instance.machines - 1) / instance.machines));
}

Time counting_bound(const Instance& instance, Stop stop) {
  // Each machine's times form a heap; so do the machines, by when their next job would finish.
  std::vector<std::vector<Time>> times(instance.machines);
  std::priority_queue<std::pair<Time, int>, std::vector<std::pair<Time, int>>, std::greater<>>
      finishes;
  const auto start_next = [&](int machine, Time now) {
    if (times[machine].empty()) return;
    std::ranges::pop_heap(times[machine], std::greater{});
    finishes.emplace(now + times[machine].back(), machine);
    times[machine].pop_back();
  };
  for (int machine = 0; machine < instance.machines; ++machine) {
    if (stop.requested()) return 0;
    for (int job = 0; job < instance.jobs(); ++job) {
      if (instance.allows(job, machine)) times[machine].push_back(instance.time(job, machine));
    }
    std::ranges::make_heap(times[machine], std::greater{});
    start_next(machine, 0);
  }
  for (int finished = 1; finished < instance.jobs() && !stop.requested(); ++finished) {
    const auto [now, machine] = finishes.top();
    finishes.pop();
    start_next(machine, now);
  }
  return finishes.top().first;
}

Time round_up_safely(double bound, double relative_error) {
  return static_cast<Time>(std::ceil(bound * (1 - relative_error)));
}

}  // namespace fairgrid::unrelated_machines
