#include "algorithms/balance/auto/regroup.hpp"

#include "algorithms/balance/auto/cover.hpp"

namespace fairgrid::balance {

bool Regrouper::reach(const Limits& limits, Schedule& schedule, Random& random, Budget& budget) {
  const Model& model = schedule.model();
  const std::int64_t work_for_one = budget.left() / 8;
  Limits within = limits;
  Solution machine_of(model.size());
  while (budget.spend(20 * Size{model.machines})) {
    std::vector<int> faulty;
    std::vector<int> machines;
    for (int machine = 0; machine < model.machines; ++machine)
      (limits.admit(machine, schedule.sums(machine)) ? machines : faulty).push_back(machine);
    if (faulty.empty()) return true;
    random.shuffle(faulty);
    random.shuffle(machines);
    const auto size = static_cast<std::size_t>(group_size_);
    const std::size_t mended = std::min<std::size_t>(faulty.size(), 1 + random.below(2));
    machines.resize(std::min(machines.size(), size - mended));
    machines.insert(machines.end(), faulty.begin(),
                    faulty.begin() + std::min(faulty.size(), size - machines.size()));

    std::vector<int> items;
    within.moves = limits.moves == no_limit ? no_limit : limits.moves - schedule.moves();
    for (const int machine : machines) {
      for (const int item : schedule.items(machine)) {
        items.push_back(item);
        within.moves += model.items[item].moves_to(machine);
      }
    }
    std::ranges::sort(items);
    Budget part = budget.part(work_for_one);
    const Decision decision = cover_part(model, within, items, machines, machine_of, part);
    if (decision == Decision::refuted) group_size_ += 0.1;
    if (decision == Decision::unfinished) group_size_ -= 0.5;
    group_size_ = std::clamp<double>(group_size_, 3, std::max(3, model.machines - 1));
    if (decision != Decision::found) continue;
    for (const int item : items) schedule.move(item, machine_of[item]);
  }
  return false;
}

}  // namespace fairgrid::balance
