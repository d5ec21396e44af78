#include "algorithms/balance/auto/regroup.hpp"

#include "algorithms/balance/auto/counting.hpp"
#include "algorithms/balance/auto/cover.hpp"
#include "algorithms/balance/auto/move_search.hpp"

namespace fairgrid::balance {

namespace {

constexpr std::size_t most_items_split = 1000;

/// Keeps the first machines, and then each time one that allows an item of those kept so far.
void keep_linked(std::vector<int>& machines, std::size_t kept, std::size_t wanted,
                 const Schedule& schedule, Random& random) {
  for (; kept < wanted; ++kept) {
    for (int attempt = 0; attempt < 8; ++attempt) {
      const std::span<const int> items = schedule.items(machines[random.below(kept)]);
      if (items.empty()) break;
      const Item& item = schedule.model().items[items[random.below(items.size())]];
      const auto linked = std::find_if(machines.begin() + kept, machines.end(),
                                       [&](int machine) { return item.allows(machine); });
      if (linked == machines.end()) continue;
      std::swap(machines[kept], *linked);
      break;
    }
  }
  machines.resize(wanted);
}

}  // namespace

Decision split_exactly(const Model& model, const Limits& limits, std::span<const int> items,
                       std::span<const int> machines, Solution& machine_of, Budget& budget) {
  if (items.empty() || items.size() > most_items_split) return Decision::unfinished;
  Question part = part_of(model, limits, items, machines);
  budget.spend(2000 + 100 * std::ssize(items) + 300 * std::ssize(machines));
  if (!narrow(part.model, part.limits)) return Decision::refuted;
  const bool counts_moves = limits.moves < std::ssize(items) / 2 && !limits.most_used;
  const SearchResult result =
      (counts_moves ? search_moves : search_cover)(part.model, part.limits, budget);
  for (std::size_t at = 0; result.decision == Decision::found && at < items.size(); ++at)
    machine_of[items[at]] = machines[result.solution[at]];
  return result.decision;
}

bool Regrouper::reach(const Limits& limits, Schedule& schedule, Random& random, Budget& budget) {
  const Model& model = schedule.model();
  const std::int64_t work_for_one = budget.left() / 16;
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
    faulty.resize(
        std::min(faulty.size(), std::max(mended, size - std::min(size, machines.size()))));
    machines.insert(machines.begin(), faulty.begin(), faulty.end());
    keep_linked(machines, faulty.size(), std::min(size, machines.size()), schedule, random);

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
    const Decision decision = split_exactly(model, within, items, machines, machine_of, part);
    if (decision == Decision::refuted) group_size_ += 0.1;
    if (decision == Decision::unfinished) group_size_ -= 0.5;
    group_size_ = std::clamp<double>(group_size_, 3, std::max(3, model.machines - 1));
    if (decision != Decision::found) continue;
    for (const int item : items) schedule.move(item, machine_of[item]);
  }
  return false;
}

}  // namespace fairgrid::balance
