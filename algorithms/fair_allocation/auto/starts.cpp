#include "algorithms/fair_allocation/auto/starts.hpp"

#include <numeric>

#include "algorithms/fair_allocation/paper/ranking.hpp"
#include "algorithms/search/sorting.hpp"

namespace fairgrid::fair_allocation {
namespace {

struct Densities {
  /// Both by rising benefit for each unit of work.
  std::vector<int> jobs;
  std::vector<int> machines;
};

Densities order_by_density(const Instance& instance, Stop stop) {
  std::vector<double> benefits(instance.jobs());
  std::vector<double> workloads(instance.jobs());
  std::vector<Keyed> machines;
  const bool all_alike = instance.workloads.shared() && instance.benefits.shared();
  for (int machine = 0; machine < instance.machines() && !stop.requested(); ++machine) {
    if (all_alike && machine > 0) {
      machines.emplace_back(machines[0].first, machine);
      continue;
    }
    double benefit = 0;
    double work = 0;
    for (int job = 0; job < instance.jobs(); ++job) {
      benefit += instance.benefit(machine, job);
      work += instance.workload(machine, job);
      benefits[job] += instance.benefit(machine, job);
      workloads[job] += instance.workload(machine, job);
    }
    machines.emplace_back(density(benefit, work), machine);
  }
  std::vector<Keyed> jobs(instance.jobs());
  for (int job = 0; job < instance.jobs(); ++job) {
    jobs[job] = {density(benefits[job], workloads[job]), job};
  }
  return {sorted_by_key(std::move(jobs), stop), sorted_by_key(std::move(machines), stop)};
}

/// Each machine slides a window that fits it up the free jobs, until that scores the target.
Solution take_windows(const Instance& instance, const Densities& order, double target, Stop stop) {
  Solution machine_of(instance.jobs(), no_machine);
  MachineLoads loads(instance);
  std::vector<int> free = order.jobs;
  for (const int machine : order.machines) {
    auto first = free.begin();
    auto last = first;
    while (last != free.end() && loads.score(machine) < target && !stop.requested()) {
      loads.add(machine, *last++);
      while (loads.room(machine) < 0) loads.remove(machine, *first++);
    }
    for (auto job = first; job != last; ++job) machine_of[*job] = machine;
    free.erase(first, last);
  }
  return machine_of;
}

bool wants(const MachineLoads& loads, int machine, int job, double bound) {
  return loads.fits(machine, job) && loads.score(machine) < bound;
}

/// The job's gain at prices that bend as the machine falls behind in score or runs ahead in load.
/// `due` is the share of the jobs that has gone by.
double paced_gain(const Instance& instance, const MachineDuals& prices, const MachineLoads& loads,
                  double bound, double due, int machine, int job) {
  // Prices bend more as the jobs run out. The horizon lies just past the last, to keep that finite.
  constexpr double first_urgency = 0.2;
  constexpr double horizon = 1.03;
  const double urgency = first_urgency / (horizon - due);
  const double behind = due - loads.score(machine) / bound;
  const double ahead = 1 - loads.free_share(machine) - due;
  const double benefit_price = prices.benefit[machine] * (1 + urgency * behind);
  const double work_price =
      std::max(0.0, prices.work[machine] + urgency * ahead * prices.benefit[machine] * bound);
  return benefit_price * instance.benefit(machine, job) -
         work_price * instance.workload(machine, job);
}

/// The lowest machine first, each takes the unassigned jobs that pay it best for their work.
void top_up(const Instance& instance, double bound, MachineLoads& loads, Solution& machine_of,
            Stop stop) {
  std::vector<Keyed> machines(instance.machines());
  for (int machine = 0; machine < instance.machines(); ++machine) {
    machines[machine] = {loads.score(machine), machine};
  }
  for (const int machine : sorted_by_key(std::move(machines), stop)) {
    if (stop.requested()) return;
    std::vector<Keyed> offers;
    for (int job = 0; job < instance.jobs(); ++job) {
      if (machine_of[job] != no_machine || !wants(loads, machine, job, bound)) continue;
      const double benefit = instance.benefit(machine, job);
      if (benefit > 0) offers.emplace_back(-density(benefit, instance.workload(machine, job)), job);
    }
    for (const int job : sorted_by_key(std::move(offers), stop)) {
      if (!wants(loads, machine, job, bound)) continue;
      machine_of[job] = machine;
      loads.add(machine, job);
    }
  }
}

}  // namespace

Solution fill_by_density(const Instance& instance, double bound, Stop stop) {
  const Densities order = order_by_density(instance, stop);
  Solution best(instance.jobs(), no_machine);
  double highest = 0;
  // Whole jobs cost each machine a part of one job, so the targets step down from that.
  for (double loss = 0.25 * instance.machines() / instance.jobs();
       loss < 0.5 && highest < bound * (1 - loss) && !stop.requested(); loss *= 2) {
    Solution filled = take_windows(instance, order, bound * (1 - loss), stop);
    const double score = lowest_score(instance, filled);
    if (score <= highest) continue;
    highest = score;
    best = std::move(filled);
  }
  return best;
}

Solution fill_by_prices(const Instance& instance, const MachineDuals& prices, double bound,
                        Random& random, Stop stop) {
  std::vector<int> order(instance.jobs());
  std::iota(order.begin(), order.end(), 0);
  random.shuffle(order);
  Solution machine_of(instance.jobs(), no_machine);
  MachineLoads loads(instance);
  for (int seen = 0; seen < instance.jobs() && !stop.requested(); ++seen) {
    const int job = order[seen];
    const double due = static_cast<double>(seen) / instance.jobs();
    double highest = 0;
    for (int machine = 0; machine < instance.machines(); ++machine) {
      const double gain = paced_gain(instance, prices, loads, bound, due, machine, job);
      if (gain <= highest || !wants(loads, machine, job, bound)) continue;
      highest = gain;
      machine_of[job] = machine;
    }
    if (machine_of[job] != no_machine) loads.add(machine_of[job], job);
  }
  top_up(instance, bound, loads, machine_of, stop);
  return machine_of;
}

}  // namespace fairgrid::fair_allocation
