// Least flexible job, least flexible machine (section IV.A): jobs go in order of rising degree,
// each to its cheapest next slot. Ties go to the machine of least degree, and then by chance.
#include "algorithms/semi_matching/paper/methods.hpp"

#include <numeric>

#include "algorithms/semi_matching/problem.hpp"

namespace fairgrid::semi_matching {
namespace {

struct Offer {
  double cost = infinity;
  int degree = 0;
  int load = 0;
};

int best_offer(std::span<const std::int32_t> eligible, const std::vector<Offer>& offers,
               Random& random) {
  double cheapest = infinity;
  for (const int machine : eligible) cheapest = std::min(cheapest, offers[machine].cost);
  int best = no_machine;
  int ties = 0;
  for (const int machine : eligible) {
    if (offers[machine].cost != cheapest) continue;
    if (best == no_machine || offers[machine].degree < offers[best].degree) {
      best = machine;
      ties = 1;
    } else if (offers[machine].degree == offers[best].degree && random.below(++ties) == 0) {
      best = machine;
    }
  }
  return best;
}

}  // namespace

std::vector<int> jobs_by_degree(const Instance& instance) {
  std::vector<int> next_place;
  for (int job = 0; job < instance.jobs(); ++job) {
    const std::size_t degree = instance.eligible(job).size();
    if (degree >= next_place.size()) next_place.resize(degree + 1);
    ++next_place[degree];
  }
  std::exclusive_scan(next_place.begin(), next_place.end(), next_place.begin(), 0);
  std::vector<int> order(instance.jobs());
  for (int job = 0; job < instance.jobs(); ++job) {
    order[next_place[instance.eligible(job).size()]++] = job;
  }
  return order;
}

Solution least_flexible_first(const Instance& instance, const Costs& costs, Run& run) {
  std::vector<Offer> offers(instance.machines);
  for (int machine = 0; machine < instance.machines; ++machine) {
    offers[machine].cost = costs.slot(machine, 1);
  }
  for (const int machine : instance.edges) ++offers[machine].degree;
  Solution machine_of(instance.jobs(), no_machine);
  for (const int job : jobs_by_degree(instance)) {
    const auto eligible = instance.eligible(job);
    if (eligible.empty()) continue;
    const int machine =
        run.stop.requested() ? eligible.front() : best_offer(eligible, offers, run.random);
    machine_of[job] = machine;
    offers[machine].cost = costs.slot(machine, ++offers[machine].load + 1);
  }
  return machine_of;
}

Algorithm lfj_lfm() {
  return {.name = "lfj-lfm",
          .summary = "greedy: the least flexible job first, at the least marginal cost",
          .solve = [](const Instance& instance, Run& run) -> Answer {
            return {.solution = least_flexible_first(instance, Costs(instance), run)};
          }};
}

}  // namespace fairgrid::semi_matching
