// Each method here is exact. The quickest in practice goes first, on a share of work linear in the
// graph; CancelAll, which has the best worst case, finishes whatever is left.
#include "algorithms/semi_matching/auto/cheapest_basis.hpp"
#include "algorithms/semi_matching/auto/large_array.hpp"
#include "algorithms/semi_matching/paper/methods.hpp"
#include "algorithms/semi_matching/problem.hpp"

namespace fairgrid::semi_matching {
namespace {

std::vector<int> loads_of(const Solution& machine_of, int machines) {
  std::vector<int> loads(machines);
  for (const int machine : machine_of) {
    if (machine != no_machine) ++loads[machine];
  }
  return loads;
}

/// Puts each job that has no machine yet in its cheapest next slot. Returns a cost that some slot
/// of every complete assignment reaches: the dearest of those jobs' cheapest first slots.
double complete_greedily(const Instance& instance, const Costs& costs, Solution& machine_of) {
  struct Offer {
    double first;
    double next;
  };
  std::vector<int> loads = loads_of(machine_of, instance.machines);
  LargeArray<Offer> offers(instance.machines);
  for (int machine = 0; machine < instance.machines; ++machine) {
    offers[machine] = {costs.slot(machine, 1), costs.slot(machine, loads[machine] + 1)};
  }
  double floor = -infinity;
  for (int job = 0; job < instance.jobs(); ++job) {
    if (machine_of[job] != no_machine || instance.eligible(job).empty()) continue;
    Offer cheapest{infinity, infinity};
    int best = no_machine;
    for (const int machine : instance.eligible(job)) {
      const auto [first, next] = offers[machine];
      best ^= (best ^ machine) & -static_cast<int>(next < cheapest.next);
      cheapest = {std::min(cheapest.first, first), std::min(cheapest.next, next)};
    }
    machine_of[job] = best;
    offers[best].next = costs.slot(best, ++loads[best] + 1);
    floor = std::max(floor, cheapest.first);
  }
  return floor;
}

/// The peak is usually set by a small crowded corner of the graph, and then the rest need not be
/// balanced. No answer means that this graph is not of that kind.
std::optional<Answer> try_peak_alone(const Instance& instance, const Costs& costs, Budget& budget) {
  Solution machine_of(instance.jobs(), no_machine);
  const double floor = complete_greedily(instance, costs, machine_of);
  Schedule schedule(instance, std::move(machine_of));
  Budget share = budget.part(std::ssize(instance.edges) / 2);
  if (!lower_peak(instance, costs, floor, schedule, share)) return std::nullopt;
  return std::move(schedule).answer(costs, true);
}

Basis try_cheapest_basis(const Instance& instance, const Costs& costs, Budget& budget) {
  // Beyond this, the augmenting paths are long, and CancelAll's flows are the safer way.
  constexpr int work_for_each_edge = 12;
  // With more, the graph outgrows the caches, and a lone search waits on memory.
  constexpr int most_cached_jobs = 150'000;
  if (budget.exhausted()) return {Solution(instance.jobs(), no_machine)};
  Budget share = budget.part(work_for_each_edge * std::ssize(instance.edges) + instance.machines);
  const bool large = instance.jobs() > most_cached_jobs;
  return cheapest_basis(instance, costs, large ? Searches::batched : Searches::single, share);
}

Answer solve_automatically(const Instance& instance, Run& run) {
  const Costs costs(instance);
  Budget budget(run.settings.integer("effort"), run.stop);
  // With many jobs to a machine the loads even out, and the whole graph sets the peak.
  constexpr int many_jobs_a_machine = 8;
  const bool few_jobs = instance.jobs() / many_jobs_a_machine < instance.machines;
  if (instance.goal == Goal::max && few_jobs && !budget.exhausted()) {
    if (auto answer = try_peak_alone(instance, costs, budget)) return std::move(*answer);
  }
  auto [machine_of, complete] = try_cheapest_basis(instance, costs, budget);
  if (!complete) complete_greedily(instance, costs, machine_of);
  if (complete || budget.exhausted()) {
    const std::vector<int> loads = loads_of(machine_of, instance.machines);
    return answer_with_bound(costs, std::move(machine_of), loads, complete);
  }
  Schedule schedule(instance, std::move(machine_of));
  const bool proven = cancel_all_paths(instance, costs, schedule, budget);
  return std::move(schedule).answer(costs, proven);
}

}  // namespace

Algorithm automatic() {
  return {.name = "auto",
          .summary = "exact: fills the machines' slots by rising cost, along augmenting paths",
          .parameters = {Parameter::effort(Budget::unlimited)},
          .solve = solve_automatically};
}

}  // namespace fairgrid::semi_matching
