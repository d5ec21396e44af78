#include "algorithms/identical/rebalance.hpp"

#include <set>

#include "algorithms/identical/even_split.hpp"

namespace fairgrid::identical {
namespace {

/// Never widens the difference between the two machines.
void split_pair(Schedule& schedule, int light, int heavy, int strength, Random& random,
                Budget& budget) {
  // Two more numbers double the lists of an exact split. With the most, those take about 50 MB.
  constexpr int fewest_exact = 13;
  constexpr int most_exact = 41;
  const int exact = std::min(fewest_exact + 2 * strength, most_exact);
  // Differencing many jobs closes a small gap finely, but cannot close a wide one.
  const int sample =
      (exact - 1) << (random.chance(0.5) ? 0 : random.below(std::min(strength, 4) + 1));
  const Size difference = schedule.load(heavy) - schedule.load(light);
  std::vector<int> jobs;
  const int from_light = schedule.take_sample(light, heavy, sample, random, jobs);

  // One more number stands for the jobs that stay where they are.
  const Size lead = schedule.load(heavy) - schedule.load(light);
  std::vector<Size> numbers(jobs.size() + 1, std::abs(lead));
  std::ranges::transform(jobs, numbers.begin(), [&](int job) { return schedule.size(job); });
  const std::optional<Split> split = even_split(numbers, exact, budget);
  const bool accepted = split && split->difference <= difference;
  for (int place = 0; place < std::ssize(jobs); ++place) {
    const bool to_heavy =
        accepted ? (split->side[place] == split->side.back()) == (lead >= 0) : place >= from_light;
    schedule.add(jobs[place], to_heavy ? heavy : light);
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
  // Enough failures to have met most partners, unless those are very many.
  const int patience = std::min(2 * machines + 8, 256);
  for (int failures = 0; failures < patience && budget.spend(200); ++failures) {
    const auto [smallest, light] = *by_load.begin();
    if (smallest >= enough) return;
    // The heaviest has most to give, but it is one machine, and others bring other jobs.
    const int heavy = failures % 16 == 0 ? by_load.rbegin()->second : random.below(machines);
    if (schedule.load(heavy) - smallest < 2) continue;
    by_load.erase(by_load.begin());
    by_load.erase({schedule.load(heavy), heavy});
    split_pair(schedule, light, heavy, strength, random, budget);
    for (const int machine : {light, heavy}) by_load.emplace(schedule.load(machine), machine);
    if (std::min(schedule.load(light), schedule.load(heavy)) > smallest) failures = -1;
  }
}

}  // namespace fairgrid::identical
