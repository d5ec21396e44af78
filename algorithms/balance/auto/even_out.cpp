#include "algorithms/balance/auto/even_out.hpp"

#include <map>
#include <numeric>

#include "algorithms/balance/auto/level.hpp"
#include "algorithms/balance/auto/plain.hpp"
#include "algorithms/balance/auto/targets.hpp"
#include "algorithms/balance/auto/walk.hpp"
#include "algorithms/identical/auto/even_out.hpp"

namespace fairgrid::balance {
namespace {

/// Each about a twentieth of a second.
constexpr std::int64_t work_for_a_step = 50'000'000;
constexpr int evening_bits = 8;

class Evener {
 public:
  Evener(const Instance& instance, const Translation& rules, SolutionView machine_of, Stop stop)
      : instance_(instance),
        rules_(rules),
        model_(rules.model),
        stop_(stop),
        limits_(rules.limits),
        schedule_(model_, machine_of) {
    if (instance.goal == Goal::fewest) keep_machines_in_use();
    confine_loads();
  }

  const Solution& even_out() {
    if (instance_.goal != Goal::fewest) fill_empty_machines();
    for (int machine = 0; machine < model_.machines; ++machine) {
      Size& least = limits_.least[machine][count_dimension];
      if (!schedule_.items(machine).empty()) least = std::max<Size>(least, 1);
    }
    Budget budget(work_for_a_step + 1000 * Size{model_.size()}, stop_);
    level(instance_, limits_, evening_bits, schedule_, random_, budget);
    if (!instance_.current.empty()) spare_moves();
    return schedule_.machine_of();
  }

 private:
  void confine_loads() {
    confine(instance_, model_, load_range(instance_, model_, schedule_.machine_of()), limits_);
  }

  void keep_machines_in_use() {
    limits_.most_used.reset();
    Size used = 0;
    for (int machine = 0; machine < model_.machines; ++machine)
      used += schedule_.items(machine).empty() ? 0 : 1;
    for (int machine = 0; machine < model_.machines; ++machine) {
      Size& least = limits_.least[machine][count_dimension];
      Size& most = limits_.most[machine][count_dimension];
      if (instance_.equal_counts) {
        least = std::max(least, instance_.jobs() / used);
        most = std::min(most, (instance_.jobs() - 1) / used + 1);
      }
      if (schedule_.items(machine).empty()) limits_.close(machine);
    }
  }

  /// Moves the items, if that keeps the limits.
  bool try_moves(std::initializer_list<std::pair<int, int>> moves) {
    std::vector<std::pair<int, int>> undo;
    for (const auto& [item, machine] : moves) {
      if (!model_.items[item].allows(machine)) return false;
      undo.emplace_back(item, schedule_.machine_of()[item]);
    }
    for (const auto& [item, machine] : moves) schedule_.move(item, machine);
    const auto is_sound = [&](const std::pair<int, int>& move) {
      return schedule_.clashes(move.second) == 0 &&
             limits_.admit(move.second, schedule_.sums(move.second));
    };
    if (schedule_.moves() <= limits_.moves && std::ranges::all_of(moves, is_sound) &&
        std::ranges::all_of(undo, is_sound))
      return true;
    for (const auto& [item, machine] : undo) schedule_.move(item, machine);
    return false;
  }

  /// By one move, or else by a chain of them.
  void fill_empty_machines() {
    Budget budget(work_for_a_step + 100 * Size{model_.size()}, stop_);
    std::vector<int> spare(model_.size());
    std::iota(spare.begin(), spare.end(), 0);
    const auto is_alone = [&](int item) {
      return schedule_.items(schedule_.machine_of()[item]).size() < 2;
    };
    std::vector<int> unfilled;
    for (int machine = 0; machine < model_.machines; ++machine) {
      while (!spare.empty() && is_alone(spare.back())) spare.pop_back();
      if (spare.empty() || !schedule_.items(machine).empty()) continue;
      const bool is_filled = std::any_of(spare.rbegin(), spare.rend(), [&](int item) {
        return !budget.spend(50) || (!is_alone(item) && try_moves({{item, machine}}));
      });
      if (!is_filled) unfilled.push_back(machine);
    }
    for (const int empty : unfilled) {
      if (!budget.spend(50 * Size{model_.size()})) return;
      Limits filled = limits_;
      for (int machine = 0; machine < model_.machines; ++machine) {
        Size& least = filled.least[machine][count_dimension];
        if (machine == empty || !schedule_.items(machine).empty()) least = std::max<Size>(least, 1);
      }
      Schedule trial = schedule_;
      Budget part = budget.part(work_for_a_step / 50);
      if (filled.is_open(empty) && walk_to(instance_, filled, evening_bits, trial, random_, part))
        schedule_ = std::move(trial);
    }
  }

  /// Gives each set of jobs the machine, among those alike, on which most of them are today.
  void rename_machines(std::span<const int> homes) {
    std::map<std::pair<int, int>, int> staying;
    for (int item = 0; item < model_.size(); ++item) {
      if (homes[item] >= 0) ++staying[{schedule_.machine_of()[item], homes[item]}];
    }
    std::vector<std::pair<int, std::pair<int, int>>> matches;
    matches.reserve(staying.size());
    for (const auto& [pair, items] : staying) matches.emplace_back(-items, pair);
    std::ranges::sort(matches);
    const std::vector<std::vector<int>> classes = machine_classes(model_, rules_.limits);
    const auto traits = [&](int machine) {
      return std::pair(instance_.speeds.of(machine, 1), instance_.initial_loads.of(machine, 0));
    };
    std::vector<int> class_of(model_.machines, -1);
    for (const std::vector<int>& machines : classes) {
      for (const int machine : machines) class_of[machine] = machines[0];
    }
    std::vector<int> name(model_.machines);
    std::iota(name.begin(), name.end(), 0);
    std::vector<int> bearer = name;
    std::vector<bool> is_settled(model_.machines);
    for (const auto& [items, pair] : matches) {
      const auto [set, home] = pair;
      if (is_settled[set] || is_settled[bearer[home]] || class_of[set] != class_of[home] ||
          traits(set) != traits(home))
        continue;
      const int other = bearer[home];
      std::swap(bearer[home], bearer[name[set]]);
      std::swap(name[set], name[other]);
      is_settled[set] = true;
    }
    Solution renamed = schedule_.machine_of();
    for (int& machine : renamed) machine = name[machine];
    schedule_ = Schedule(model_, renamed);
    const Limits before = limits_;
    for (int machine = 0; machine < model_.machines; ++machine) {
      std::ranges::copy(before.least[machine], limits_.least[name[machine]].begin());
      std::ranges::copy(before.most[machine], limits_.most[name[machine]].begin());
    }
  }

  /// Sends items home, alone or in exchange for another that has moved, within the range of loads.
  void spare_moves() {
    const Solution homes = rules_.by_item(instance_.current);
    if (limits_.moves == no_limit) rename_machines(homes);
    confine_loads();
    Budget budget(work_for_a_step + 100 * Size{model_.size()}, stop_);
    for (int item = 0; item < model_.size() && budget.spend(50); ++item) {
      const int home = homes[item];
      const int from = schedule_.machine_of()[item];
      if (home < 0 || home == from || try_moves({{item, home}})) continue;
      const std::vector<int> others(schedule_.items(home).begin(), schedule_.items(home).end());
      for (const int other : others) {
        if (!budget.spend(100) ||
            (homes[other] != home && try_moves({{item, home}, {other, from}})))
          break;
      }
    }
  }

  const Instance& instance_;
  const Translation& rules_;
  const Model& model_;
  Stop stop_;
  Limits limits_;
  Schedule schedule_;
  Random random_{0};
};

}  // namespace

Solution even_out(const Instance& instance, SolutionView machine_of, Stop stop) {
  const Translation rules(instance);
  Solution items = rules.by_item(machine_of);
  if (instance.goal != Goal::fewest && is_plain(instance, rules)) {
    identical::Instance plain{instance.machines};
    for (int item = 0; item < rules.model.size(); ++item)
      plain.sizes.push_back(rules.model.work(item));
    items = identical::even_out(sense_of(instance.goal), plain, items, stop);
    if (instance.current.empty()) return rules.by_job(items);
  }
  return rules.by_job(Evener(instance, rules, items, stop).even_out());
}

}  // namespace fairgrid::balance
