#include "algorithms/machine_covering/auto/rebalance.hpp"

#include <set>

#include "algorithms/machine_covering/auto/even_split.hpp"

namespace fairgrid::machine_covering {
namespace {

/// Never widens the difference between the two machines.
void split_pair(Schedule& schedule, int poor, int rich, int strength, Random& random,
                Budget& budget) {
  const int exact = std::min(13 + 2 * strength, 41);
  // Differencing many jobs closes a small gap finely, but cannot close a wide one.
  const int sample =
      (exact - 1) << (random.chance(0.5) ? 0 : random.below(std::min(strength, 4) + 1));
  const Size difference = schedule.load(rich) - schedule.load(poor);
  std::vector<int> jobs;
  const int from_poor = schedule.take_sample(poor, rich, sample, random, jobs);

  // One more number stands for the jobs that stay where they are.
  const Size lead = schedule.load(rich) - schedule.load(poor);
  std::vector<Size> numbers(jobs.size() + 1, std::abs(lead));
  std::ranges::transform(jobs, numbers.begin(), [&](int job) { return schedule.size(job); });
  const std::optional<Split> split = even_split(numbers, exact, budget);
  const bool accepted = split && split->difference <= difference;
  for (int place = 0; place < std::ssize(jobs); ++place) {
    const bool to_rich =
        accepted ? (split->side[place] == split->side.back()) == (lead >= 0) : place >= from_poor;
    schedule.add(jobs[place], to_rich ? rich : poor);
  }
}

}  // namespace

void rebalance(Schedule& schedule, Size enough, int strength, Random& random, Budget& budget) {
  const int machines = schedule.machines();
  std::set<std::pair<Size, int>> by_load;
  for (int machine = 0; machine < machines; ++machine) {
    if (budget.stop().requested()) return;
    by_load.emplace(schedule.load(machine), machine);
  }
  budget.spend(50 * Size{machines});
  const int patience = std::min(2 * machines + 8, 256);
  for (int failures = 0; failures < patience && budget.spend(200); ++failures) {
    const auto [smallest, poor] = *by_load.begin();
    if (smallest >= enough) return;
    const int rich = failures % 16 == 0 ? by_load.rbegin()->second : random.below(machines);
    if (schedule.load(rich) - smallest < 2) continue;
    by_load.erase(by_load.begin());
    by_load.erase({schedule.load(rich), rich});
    split_pair(schedule, poor, rich, strength, random, budget);
    for (const int machine : {poor, rich}) by_load.emplace(schedule.load(machine), machine);
    if (std::min(schedule.load(poor), schedule.load(rich)) > smallest) failures = -1;
  }
}

}  // namespace fairgrid::machine_covering
