// iSMART, the thesis's Algorithms 1 to 3: the machine with the lowest score takes the most
// beneficial job that fits, and drops out when none does. A job that a machine passes over is
// taken or too large for good, so each machine walks its sorted jobs once: O(mn log n).
#include "algorithms/fair_allocation/paper/ismart.hpp"

#include <functional>
#include <memory>
#include <queue>

namespace fairgrid::fair_allocation {
namespace {

/// Ordered as findLowestMachine chooses.
struct Turn {
  double score;
  double residual_capacity;
  int machine;
  auto operator<=>(const Turn&) const = default;
};

/// Each machine's ranking, or too few after a stop. Machines that agree share one.
std::vector<std::shared_ptr<Ranking>> rankings_of(const Instance& instance, Merit merit,
                                                  Stop stop) {
  const bool may_agree = merit == Merit::benefit || instance.workloads.shared();
  std::vector<std::shared_ptr<Ranking>> rankings;
  for (int machine = 0; machine < instance.machines() && !stop.requested(); ++machine) {
    const auto& benefits = instance.benefits.on(machine);
    const bool agrees = machine > 0 && may_agree &&
                        (instance.benefits.shared() || rankings.back()->holds_for(benefits));
    rankings.push_back(agrees ? rankings.back()
                              : std::make_shared<Ranking>(instance, machine, merit, stop));
  }
  return rankings;
}

}  // namespace

Solution lowest_score_first(const Instance& instance, Stop stop, Merit merit) {
  const auto rankings = rankings_of(instance, merit, stop);
  std::priority_queue<Turn, std::vector<Turn>, std::greater<>> turns;
  for (int machine = 0; machine < std::ssize(rankings); ++machine) {
    turns.push({0, instance.capacities[machine], machine});
  }
  Solution machine_of(instance.jobs(), no_machine);
  MachineLoads loads(instance);
  std::vector<bool> taken(instance.jobs());  // Small enough to stay in the cache.
  std::vector<int> passed(instance.machines());
  while (!turns.empty() && !stop.requested()) {
    const Turn turn = turns.top();
    turns.pop();
    const int machine = turn.machine;
    Ranking& ranking = *rankings[machine];
    passed[machine] = ranking.next_fit(passed[machine], taken, loads, machine);
    if (passed[machine] == instance.jobs()) continue;
    const int job = ranking.job(passed[machine]);
    if (!turns.empty() && passed[machine] + 1 < instance.jobs()) {
      // The next turn most often takes the next job, whose benefit lies far off in memory.
      const auto& benefits = instance.benefits.on(turns.top().machine);
      __builtin_prefetch(&benefits[ranking.job(passed[machine] + 1)]);
    }
    machine_of[job] = machine;
    taken[job] = true;
    loads.add(machine, job);
    turns.push(
        {loads.score(machine), turn.residual_capacity - instance.workload(machine, job), machine});
  }
  return machine_of;
}

Algorithm ismart() {
  return {.name = "ismart",
          .summary = "the machine with the lowest score takes the most beneficial job that fits",
          .solve = [](const Instance& instance, Run& run) -> Answer {
            return {.solution = lowest_score_first(instance, run.stop)};
          }};
}

}  // namespace fairgrid::fair_allocation
