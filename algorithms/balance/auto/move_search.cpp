#include "algorithms/balance/auto/move_search.hpp"

namespace fairgrid::balance {
namespace {

/// The search recurses once for each item that moves or has no home.
constexpr Size deepest_move_search = 2000;

class MoveSearch {
 public:
  MoveSearch(const Model& model, const Limits& limits, Budget& budget)
      : model_(model),
        limits_(limits),
        budget_(budget),
        machine_of_(model.home),
        work_(model.machines),
        next_resident_(model.machines),
        homeless_from_(model.size() + 1) {
    for (int item = model.size() - 1; item >= 0; --item) {
      const bool is_homeless = model.home[item] == no_machine;
      homeless_from_[item] = homeless_from_[item + 1] + (is_homeless ? model.work(item) : 0);
      if (is_homeless) last_homeless_ = std::max(last_homeless_, item);
      if (!is_homeless) work_[model.home[item]] += model.work(item);
    }
  }

  SearchResult search() {
    const Decision decision = branch(0, limits_.moves - model_.least_moves);
    return {decision, std::move(machine_of_)};
  }

 private:
  /// What machines need at least, if only the items from some one on may still move.
  struct Needs {
    Size departures = 0;
    Size arrivals = 0;
    Size excess = 0;
    Size lack = 0;

    void add(const Needs& other, int sign) {
      departures += sign * other.departures;
      arrivals += sign * other.arrivals;
      excess += sign * other.excess;
      lack += sign * other.lack;
    }
  };

  [[nodiscard]] Size most_moved(int first, Size moves) const {
    const std::vector<Size>& sums = model_.largest_sums[work_dimension];
    return sums[std::min<Size>(model_.size(), first + moves)] - sums[first];
  }

  /// Each count ends once it passes the moves that are left.
  [[nodiscard]] Needs needs_of(int machine, Size work, int first, Size moves) const {
    Needs needs{.excess = std::max<Size>(0, work - limits_.most[machine][work_dimension]),
                .lack = std::max<Size>(0, limits_.least[machine][work_dimension] - work)};
    const std::vector<int>& residents = model_.residents[machine];
    std::size_t next = next_resident_[machine];
    for (Size left = needs.excess; left > 0 && needs.departures <= moves; ++needs.departures)
      left -= next < residents.size() ? model_.work(residents[next++]) : 0;
    while (needs.arrivals <= moves &&
           most_moved(first, needs.arrivals) + homeless_from_[first] < needs.lack)
      ++needs.arrivals;
    return needs;
  }

  [[nodiscard]] bool can_meet(const Needs& needs, int first, Size moves) const {
    return moves >= 0 && needs.departures <= moves && needs.arrivals <= moves &&
           std::max(needs.excess, needs.lack - homeless_from_[first]) <= most_moved(first, moves);
  }

  /// The item is off its home. `before` is what the machines need without it, each and in all.
  Decision try_machines(int item, Size moves, const std::vector<Needs>& before, const Needs& all) {
    const Item& rules = model_.items[item];
    const int home = model_.home[item];
    const int fewest = rules.fewest_moves();
    for (int machine = 0; machine < model_.machines; ++machine) {
      if (machine == home || !rules.allows(machine)) continue;
      Needs after = all;
      after.add(before[machine], -1);
      after.add(needs_of(machine, work_[machine] + model_.work(item), item + 1, moves), 1);
      const Size left = moves - (rules.moves_to(machine) - fewest);
      if (!can_meet(after, item + 1, left)) continue;
      machine_of_[item] = machine;
      work_[machine] += model_.work(item);
      if (const Decision decision = branch(item + 1, left); decision != Decision::refuted)
        return decision;
      work_[machine] -= model_.work(item);
    }
    budget_.spend(10 * Size{model_.machines});
    machine_of_[item] = home;
    return Decision::refuted;
  }

  Needs survey(int first, Size moves, std::vector<Needs>& each) const {
    Needs all;
    for (int machine = 0; machine < model_.machines; ++machine)
      all.add(each[machine] = needs_of(machine, work_[machine], first, moves), 1);
    budget_.spend(20 + 8 * Size{model_.machines});
    return all;
  }

  /// The items before the first are settled. Each of the others in turn is the next to move.
  Decision branch(int first, Size moves) {
    std::vector<Needs> each(model_.machines);
    Needs all = survey(first, moves, each);
    if (first > last_homeless_ && all.excess + all.lack == 0) {
      budget_.spend(20 * Size{model_.size()});
      if (meets(model_, limits_, machine_of_)) return Decision::found;
    }
    int item = first;
    for (bool may_stay = true; may_stay && item < model_.size() && can_meet(all, item, moves);
         ++item) {
      if (!budget_.spend(30)) return Decision::unfinished;
      const int home = model_.home[item];
      may_stay = home != no_machine;
      if (may_stay) ++next_resident_[home];
      if (may_stay) work_[home] -= model_.work(item);
      all = survey(item + 1, moves, each);
      if (all.departures <= moves - (may_stay ? 1 : 0)) {
        if (const Decision decision = try_machines(item, moves, each, all);
            decision != Decision::refuted)
          return decision;
      }
      if (!may_stay) continue;
      all.add(each[home], -1);
      all.add(needs_of(home, work_[home] += model_.work(item), item + 1, moves), 1);
    }
    while (item > first) {
      if (const int home = model_.home[--item]; home != no_machine) --next_resident_[home];
    }
    return Decision::refuted;
  }

  const Model& model_;
  const Limits& limits_;
  Budget& budget_;
  /// Items that are not settled count on their homes.
  Solution machine_of_;
  std::vector<Size> work_;
  /// For each machine, its first resident that is not settled.
  std::vector<int> next_resident_;
  std::vector<Size> homeless_from_;
  int last_homeless_ = -1;
};

}  // namespace

SearchResult search_moves(const Model& model, const Limits& limits, Budget& budget) {
  const Size depth = limits.moves + std::ranges::count(model.home, no_machine);
  if (limits.most_used || depth > deepest_move_search || model.machines > deepest_move_search)
    return {};
  return MoveSearch(model, limits, budget).search();
}

}  // namespace fairgrid::balance
