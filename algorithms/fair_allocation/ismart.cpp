// iSMART, the thesis's Algorithms 1 to 3: the machine with the lowest score takes the most
// beneficial job that fits, and drops out when none does. A job that a machine passes over is
// taken or too large for good, so each machine walks its sorted jobs once: O(mn log n).
#include "algorithms/fair_allocation/ismart.hpp"

#include <functional>
#include <memory>
#include <queue>

#include "algorithms/fair_allocation/accounts.hpp"
#include "algorithms/fair_allocation/sorting.hpp"

namespace fairgrid::fair_allocation {
namespace {

using Ranking = std::vector<int>;

/// Ordered as findLowestMachine chooses.
struct Turn {
  double score;
  double residual_capacity;
  int machine;
  auto operator<=>(const Turn&) const = default;
};

/// Ordered as findHighestJob chooses.
Keyed rank_key(const std::vector<double>& benefits, int job) { return {-benefits[job], job}; }

Ranking rank_jobs(const std::vector<double>& benefits, Stop stop) {
  std::vector<Keyed> keyed(benefits.size());
  for (int job = 0; job < std::ssize(keyed); ++job) keyed[job] = rank_key(benefits, job);
  return sorted_by_key(std::move(keyed), stop);
}

bool ranks(const Ranking& ranking, const std::vector<double>& benefits) {
  // Memory is read far faster in order than at random, so the row is fetched in order first.
  for (std::size_t job = 0; job < benefits.size(); job += 8) __builtin_prefetch(&benefits[job]);
  return std::ranges::is_sorted(ranking, {}, [&](int job) { return rank_key(benefits, job); });
}

/// Each machine's ranking, or too few after a stop. Machines that agree share one.
std::vector<std::shared_ptr<const Ranking>> rankings_of(const Instance& instance, Stop stop) {
  std::vector<std::shared_ptr<const Ranking>> rankings;
  for (int machine = 0; machine < instance.machines() && !stop.requested(); ++machine) {
    const auto& benefits = instance.benefits.on(machine);
    const bool agrees =
        machine > 0 && (instance.benefits.shared() || ranks(*rankings.back(), benefits));
    rankings.push_back(agrees ? rankings.back()
                              : std::make_shared<Ranking>(rank_jobs(benefits, stop)));
  }
  return rankings;
}

}  // namespace

Solution lowest_score_first(const Instance& instance, Stop stop) {
  const auto rankings = rankings_of(instance, stop);
  std::priority_queue<Turn, std::vector<Turn>, std::greater<>> turns;
  for (int machine = 0; machine < std::ssize(rankings); ++machine) {
    turns.push({0, instance.capacities[machine], machine});
  }
  Solution machine_of(instance.jobs(), unassigned);
  Accounts accounts(instance);
  std::vector<bool> taken(instance.jobs());  // Small enough to stay in the cache.
  std::vector<int> passed(instance.machines());
  while (!turns.empty() && !stop.requested()) {
    const Turn turn = turns.top();
    turns.pop();
    const int machine = turn.machine;
    const Ranking& ranking = *rankings[machine];
    const auto job = std::find_if(ranking.begin() + passed[machine], ranking.end(), [&](int each) {
      return !taken[each] && accounts.fits(machine, each);
    });
    if (job == ranking.end()) continue;
    passed[machine] = static_cast<int>(job - ranking.begin());
    machine_of[*job] = machine;
    taken[*job] = true;
    accounts.add(machine, *job);
    turns.push({accounts.score(machine), turn.residual_capacity - instance.workload(machine, *job),
                machine});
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
