// An objective looks at one machine, and leaves the others as the search happened to. This splits
// pairs of machines evenly. Then it sets the worst machine aside, solves the rest again, and so on.
#include "algorithms/identical/auto/even_out.hpp"

#include <numeric>

#include "algorithms/identical/auto/auto.hpp"
#include "algorithms/identical/auto/rebalance.hpp"

namespace fairgrid::identical {
namespace {

/// Together about a tenth of a second.
constexpr std::int64_t work_for_pairs = 40'000'000;
constexpr std::int64_t work_for_solving = 40'000'000;
constexpr std::int64_t work_for_one_solve = 2'000'000;
constexpr int most_machines_to_solve = 64;

std::vector<int> worst_first(Sense sense, const Schedule& schedule) {
  std::vector<int> machines(schedule.machines());
  std::iota(machines.begin(), machines.end(), 0);
  std::ranges::stable_sort(machines, {},
                           [&](int machine) { return sign_of(sense) * schedule.load(machine); });
  return machines;
}

/// Each pass pairs the light machines with the heavy ones, at a shift that grows while passes gain
/// nothing. So it ends when every pair has been tried in vain.
void level_pairs(Schedule& schedule, Random& random, Budget& budget) {
  constexpr int strength = 4;
  const int machines = schedule.machines();
  for (int shift = 0, idle = 0; idle < machines && budget.spend(50 * Size{machines}); ++idle) {
    const std::vector<int> order = worst_first(Sense::maximise, schedule);
    const auto gap = [&](int one, int other) {
      return std::abs(schedule.load(one) - schedule.load(other));
    };
    if (gap(order.front(), order.back()) < 2) return;
    for (int place = 0; place < machines && !budget.exhausted(); ++place) {
      const int partner = (2 * machines - 1 - shift - place) % machines;
      const Size before = gap(order[place], order[partner]);
      if (partner <= place || before < 2) continue;
      split_pair(schedule, order[place], order[partner], idle == 0 ? 0 : strength, random, budget);
      if (gap(order[place], order[partner]) < before) idle = -1;
    }
    shift = idle < 0 ? random.below(std::min(machines, 4)) : (shift + 1) % machines;
  }
}

/// Shares the jobs of some machines anew, if that narrows their range of loads.
void solve_again(Sense sense, const Instance& instance, std::span<const int> machines,
                 Solution& machine_of, Run& run, Budget& budget) {
  const Schedule whole(instance, machine_of);
  Instance part{static_cast<int>(machines.size()), {}};
  std::vector<int> jobs;
  std::vector<Size> loads;
  for (const int machine : machines) {
    jobs.insert(jobs.end(), whole.jobs(machine).begin(), whole.jobs(machine).end());
    loads.push_back(whole.load(machine));
  }
  const auto [smallest, largest] = std::ranges::minmax(loads);
  if (!budget.spend(100 * Size{instance.jobs()}) || largest - smallest < 2) return;
  for (const int job : jobs) part.sizes.push_back(instance.sizes[job]);

  Budget share = budget.part(work_for_one_solve);
  Schedule anew(part, *solve_automatically(sense, part, run, share).solution);
  level_pairs(anew, run.random, share);
  const auto [least, most] = std::ranges::minmax(anew.loads());
  if (least < smallest || most > largest || most - least == largest - smallest) return;
  for (int place = 0; place < part.machines; ++place) {
    for (const int job : anew.jobs(place)) machine_of[jobs[job]] = machines[place];
  }
}

/// Loads do not show that a machine is empty where jobs of size 0 could fill it.
Solution with_no_machine_empty(const Instance& instance, Solution machine_of) {
  std::vector<int> counts(instance.machines);
  for (const int machine : machine_of) ++counts[machine];
  auto empty = std::ranges::find(counts, 0);
  for (int job = 0; job < instance.jobs() && empty != counts.end(); ++job) {
    if (counts[machine_of[job]] < 2) continue;
    --counts[machine_of[job]];
    machine_of[job] = static_cast<int>(empty - counts.begin());
    empty = std::find(empty + 1, counts.end(), 0);
  }
  return machine_of;
}

}  // namespace

Solution even_out(Sense sense, const Instance& instance, SolutionView machine_of, Stop stop) {
  Run run{.random = Random(0), .stop = stop};
  const auto levelled = [&](SolutionView start) {
    Budget budget(work_for_pairs / 2 + 200 * Size{instance.jobs()}, stop);
    Schedule schedule(instance, start);
    level_pairs(schedule, run.random, budget);
    return with_no_machine_empty(instance, schedule.machine_of());
  };
  Solution even = levelled(machine_of);
  if (instance.machines > most_machines_to_solve) return even;

  const Sense opposite = sense == Sense::maximise ? Sense::minimise : Sense::maximise;
  Budget budget(work_for_solving, stop);
  for (int aside = 0; aside + 2 < instance.machines && !budget.exhausted(); ++aside) {
    const std::vector<int> order = worst_first(sense, Schedule(instance, even));
    for (const Sense aim : {opposite, sense}) {
      solve_again(aim, instance, std::span(order).subspan(aside), even, run, budget);
    }
  }
  return levelled(even);
}

}  // namespace fairgrid::identical
