#include "algorithms/identical/auto/rebalance.hpp"

#include <set>

#include "algorithms/identical/auto/even_split.hpp"

namespace fairgrid::identical {

void split_pair(Schedule& schedule, int one, int other, int strength, Random& random,
                Budget& budget) {
  // Two more numbers double the lists of an exact split. With the most, those take about 50 MB.
  constexpr int fewest_exact = 13;
  constexpr int most_exact = 41;
  constexpr int many_jobs = 100;
  const int exact = std::min(fewest_exact + 2 * strength, most_exact);
  // Differencing many jobs closes a small gap finely, but cannot close a wide one.
  const int sample =
      (exact - 1) << (random.chance(0.5) ? 0 : random.below(std::min(strength, 4) + 1));
  const int light = schedule.load(one) <= schedule.load(other) ? one : other;
  const int heavy = one + other - light;
  const Size difference = schedule.load(heavy) - schedule.load(light);
  std::vector<int> jobs;
  // Differencing sets the largest numbers against each other, so it would not move a job of a rare
  // size. Here one is moved first, and the sample has to make up for it.
  const int giver = std::ssize(schedule.jobs(light)) >= many_jobs && strength > 0 &&
                            std::ssize(schedule.jobs(heavy)) >= many_jobs && random.chance(0.5)
                        ? (random.chance(0.5) ? light : heavy)
                        : no_machine;
  const int moved = giver == no_machine ? 0 : schedule.take_unusual(giver, random);
  const int from_light = schedule.take_sample(light, heavy, sample, random, jobs);
  if (giver != no_machine) {
    budget.spend(std::ssize(schedule.jobs(giver)));
    schedule.add(moved, light + heavy - giver);
  }

  // One more number stands for the jobs that stay where they are.
  const Size lead = schedule.load(heavy) - schedule.load(light);
  std::vector<Size> numbers(jobs.size() + 1, std::abs(lead));
  std::ranges::transform(jobs, numbers.begin(), [&](int job) { return schedule.size(job); });
  const std::optional<Split> split = even_split(numbers, exact, budget);
  const bool accepted = split && split->difference <= difference;
  if (giver != no_machine && !accepted)
    schedule.add(schedule.take_last(light + heavy - giver), giver);
  for (int place = 0; place < std::ssize(jobs); ++place) {
    const bool to_heavy =
        accepted ? (split->side[place] == split->side.back()) == (lead >= 0) : place >= from_light;
    schedule.add(jobs[place], to_heavy ? heavy : light);
  }
}

void rebalance(Schedule& schedule, Target enough, int strength, Random& random, Budget& budget) {
  const int machines = schedule.machines();
  const auto slack = [&](int machine) { return enough.slack(schedule.load(machine)); };
  std::set<std::pair<Size, int>> by_slack;
  for (int machine = 0; machine < machines; ++machine) {
    if (budget.stop().requested()) return;
    by_slack.emplace(slack(machine), machine);
  }
  budget.spend(50 * Size{machines});
  // Enough failures to have met most partners, unless those are very many.
  const int patience = std::min(2 * machines + 8, 256);
  for (int failures = 0; failures < patience && budget.spend(200); ++failures) {
    const auto [least, worst] = *by_slack.begin();
    if (least >= 0) return;
    // The best has most to spare, but it is one machine, and others bring other jobs.
    const int partner = failures % 16 == 0 ? by_slack.rbegin()->second : random.below(machines);
    if (slack(partner) - least < 2) continue;
    by_slack.erase(by_slack.begin());
    by_slack.erase({slack(partner), partner});
    split_pair(schedule, worst, partner, strength, random, budget);
    for (const int machine : {worst, partner}) by_slack.emplace(slack(machine), machine);
    if (std::min(slack(worst), slack(partner)) > least) failures = -1;
  }
}

}  // namespace fairgrid::identical
