#include "algorithms/fair_allocation/auto/leftovers.hpp"

#include "algorithms/fair_allocation/auto/exchanges.hpp"

namespace fairgrid::fair_allocation {
namespace {

Solution raise_total_benefit(const Instance& instance, const Guidance& guidance,
                             const Solution& start, Random& random, Budget& budget) {
  Exchanges search(instance, guidance, start, random);
  const double lowest = search.loads().lowest_score();
  double total = 0;
  for (int machine = 0; machine < instance.machines(); ++machine) {
    total += search.loads().benefit(machine);
  }
  if (total == 0) return start;
  // The tiny unit makes any shortfall outweigh any benefit.
  const Penalty penalty{.targets = std::vector<double>(instance.machines(), lowest),
                        .score_unit = lowest > 0 ? lowest * 1e-6 : 1,
                        .benefit_weight = 1 / total,
                        .floor = lowest};
  while (budget.spend(exchange_work)) search.exchange(random.below(instance.machines()), penalty);
  search.keep();
  // Running sums drift, so the promise is checked on fresh ones.
  return lowest_score(instance, search.kept()) >= lowest ? search.kept() : start;
}

/// Each unassigned job goes to the machine with room that gains most from it.
void hand_out(const Instance& instance, Solution& machine_of) {
  MachineLoads loads(instance);
  loads.assign(machine_of);
  // If all machines share the workloads, the least that has fitted none.
  double too_much = std::numeric_limits<double>::infinity();
  for (int job = 0; job < instance.jobs(); ++job) {
    if (machine_of[job] != no_machine || instance.workload(0, job) >= too_much) continue;
    double highest = -1;
    for (int machine = 0; machine < instance.machines(); ++machine) {
      if (!loads.fits(machine, job) || instance.benefit(machine, job) <= highest) continue;
      highest = instance.benefit(machine, job);
      machine_of[job] = machine;
    }
    if (machine_of[job] != no_machine) {
      loads.add(machine_of[job], job);
    } else if (instance.workloads.shared()) {
      too_much = instance.workload(0, job);
    }
  }
}

}  // namespace

Solution use_leftovers(const Instance& instance, const Guidance& guidance, Solution machine_of,
                       Random& random, Budget& budget) {
  hand_out(instance, machine_of);
  // Setting up the exchanges has its own cost.
  if (!budget.spend(std::int64_t{20} * instance.jobs())) return machine_of;
  machine_of = raise_total_benefit(instance, guidance, machine_of, random, budget);
  hand_out(instance, machine_of);
  return machine_of;
}

}  // namespace fairgrid::fair_allocation
