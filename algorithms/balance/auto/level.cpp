#include "algorithms/balance/auto/level.hpp"

#include "algorithms/balance/auto/pair_split.hpp"
#include "algorithms/balance/auto/targets.hpp"
#include "algorithms/search/sorting.hpp"

namespace fairgrid::balance {

/// Each pass pairs the light machines with the heavy ones, at a shift that grows while passes gain
/// nothing.
void level(const Instance& instance, Limits limits, int bits, Schedule& schedule, Random& random,
           Budget& budget) {
  constexpr int most_idle_passes = 16;
  const Model& model = schedule.model();
  confine(instance, model, load_range(instance, model, schedule.machine_of()), limits);
  const Penalties penalties(model, limits);
  PairSplitter splitter(instance, schedule, random);
  for (int idle = 0; idle < most_idle_passes && budget.spend(60 * Size{model.machines}); ++idle) {
    std::vector<Keyed> loads;
    for (int machine = 0; machine < model.machines; ++machine) {
      if (limits.is_open(machine))
        loads.emplace_back(instance.load(machine, schedule.work(machine)), machine);
    }
    std::ranges::sort(loads);
    const auto machines = static_cast<int>(loads.size());
    const int shift = idle == 0 ? 0 : random.below(machines);
    // Without speeds, loads are whole.
    const double closest = instance.speeds ? 0 : 1;
    if (loads.back().first - loads.front().first <= closest) return;
    for (int place = 0; place < machines && !budget.exhausted(); ++place) {
      const int partner = (2 * machines - 1 - shift - place) % machines;
      if (loads[partner].first - loads[place].first > closest &&
          splitter.split(loads[partner].second, loads[place].second, penalties, bits, false,
                         budget))
        idle = std::min(idle, random.below(2) - 1);
    }
  }
}

}  // namespace fairgrid::balance
