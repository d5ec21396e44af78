#include "algorithms/balance/auto/tree.hpp"

#include <tuple>

namespace fairgrid::balance {
namespace {

/// The search recurses once for each item.
constexpr int most_tree_items = 10'000;

class ItemTree {
 public:
  ItemTree(const Model& model, const Limits& limits, Budget& budget)
      : model_(model),
        limits_(limits),
        budget_(budget),
        classes_(machine_classes(model, limits)),
        in_use_(classes_.size()),
        machine_of_(model.size(), no_machine),
        sums_(model.machines, model.dimensions),
        reach_(model.machines, model.dimensions),
        left_(model.dimensions),
        barred_(model.machines),
        refuted_on_(model.size()),
        moves_(model.least_moves) {
    for (int item = 0; item < model.size(); ++item) {
      add_to(left_, model.needs[item]);
      least_moves_.push_back(model.items[item].fewest_moves());
      const bool is_copy = item > 0 && model.items[item] == model.items[item - 1] &&
                           std::ranges::equal(model.needs[item], model.needs[item - 1]);
      original_.push_back(is_copy ? original_.back() : item);
    }
  }

  SearchResult search() {
    const Decision decision = branch();
    return {decision, std::move(machine_of_)};
  }

 private:
  /// A machine in use, or the first empty one of its class, which stands for `copies` of them.
  struct Place {
    int machine;
    int kind;
    int copies;
    bool is_empty;
  };

  void list_places() {
    places_.clear();
    for (int kind = 0; kind < std::ssize(classes_); ++kind) {
      const int used = in_use_[kind];
      const int empty = static_cast<int>(classes_[kind].size()) - used;
      for (int at = 0; at < used; ++at) places_.push_back({classes_[kind][at], kind, 1, false});
      if (empty > 0 && used_ < limits_.most_used.value_or(model_.machines))
        places_.push_back({classes_[kind][used], kind, empty, true});
    }
  }

  void bar_machines(int item) {
    ++round_;
    for (const int machine : refuted_on_[original_[item]]) barred_[machine] = round_;
    for (const int group : model_.items[item].groups) {
      for (const int rival : model_.groups[group]) {
        if (machine_of_[rival] != no_machine) barred_[machine_of_[rival]] = round_;
      }
    }
  }

  [[nodiscard]] int extra_moves(int item, int machine) const {
    return model_.items[item].moves_to(machine) - least_moves_[item];
  }

  [[nodiscard]] bool fits(int item, int machine) const {
    return barred_[machine] != round_ && model_.items[item].allows(machine) &&
           limits_.have_room(machine, sums_[machine], model_.needs[item]) &&
           moves_ + extra_moves(item, machine) <= limits_.moves;
  }

  /// The free item with the fewest places, or -1 if one has none. Adds up what each place can
  /// reach.
  int scarcest_item() {
    for (const Place& place : places_) std::ranges::fill(reach_[place.machine], 0);
    int scarcest = -1;
    int fewest = INT32_MAX;
    for (int item = 0; item < model_.size(); ++item) {
      if (machine_of_[item] != no_machine) continue;
      budget_.spend(std::ssize(places_) * (3 + 2 * model_.dimensions));
      bar_machines(item);
      int choices = 0;
      for (const Place& place : places_) {
        if (!fits(item, place.machine)) continue;
        ++choices;
        add_to(reach_[place.machine], model_.needs[item]);
      }
      if (choices == 0) return -1;
      if (choices < fewest) std::tie(fewest, scarcest) = std::pair(choices, item);
    }
    return scarcest;
  }

  /// Whether the free items can fill what the machines lack, and find room.
  [[nodiscard]] bool is_balanced(int dimension) const {
    __int128_t lack = 0;
    __int128_t room = 0;
    Size roomiest_empty = 0;
    for (const auto& [machine, kind, copies, is_empty] : places_) {
      const Size reach = reach_[machine][dimension];
      const Size free =
          std::min(reach, limits_.most[machine][dimension] - sums_[machine][dimension]);
      if (is_empty && limits_.most_used) {
        roomiest_empty = std::max(roomiest_empty, free);
        continue;
      }
      const Size lacking =
          std::max<Size>(0, limits_.least[machine][dimension] - sums_[machine][dimension]);
      if (__int128_t{lacking} * copies > reach) return false;
      lack += __int128_t{lacking} * copies;
      room += __int128_t{free} * copies;
    }
    room += __int128_t{roomiest_empty} * (limits_.most_used.value_or(used_) - used_);
    return lack <= left_[dimension] && left_[dimension] <= room;
  }

  void change(int item, const Place& place, int sign) {
    machine_of_[item] = sign > 0 ? place.machine : no_machine;
    add_to(sums_[place.machine], model_.needs[item], sign);
    add_to(left_, model_.needs[item], -sign);
    moves_ += sign * extra_moves(item, place.machine);
    in_use_[place.kind] += place.is_empty ? sign : 0;
    used_ += place.is_empty ? sign : 0;
  }

  /// Those that cost no move first, and then the roomiest.
  std::vector<Place> places_for(int item) {
    bar_machines(item);
    std::vector<Place> places;
    std::ranges::copy_if(places_, std::back_inserter(places),
                         [&](const Place& place) { return fits(item, place.machine); });
    std::ranges::sort(places, {}, [&](const Place& place) {
      const int machine = place.machine;
      const Size room = limits_.most[machine][work_dimension] - sums_[machine][work_dimension];
      return std::tuple(extra_moves(item, machine), limits_.most_used ? room : -room, machine);
    });
    return places;
  }

  Decision branch() {
    if (left_[count_dimension] == 0)
      return meets(model_, limits_, machine_of_) ? Decision::found : Decision::refuted;
    if (!budget_.spend(100 + 2 * Size{model_.size()})) return Decision::unfinished;

    list_places();
    const int item = scarcest_item();
    if (item < 0) return Decision::refuted;
    for (int dimension = 0; dimension < model_.dimensions; ++dimension) {
      if (!is_balanced(dimension)) return Decision::refuted;
    }
    std::vector<int>& refuted = refuted_on_[original_[item]];
    const std::size_t known = refuted.size();
    for (const Place& place : places_for(item)) {
      change(item, place, 1);
      if (const Decision decision = branch(); decision != Decision::refuted) return decision;
      change(item, place, -1);
      if (!place.is_empty) refuted.push_back(place.machine);
    }
    refuted.resize(known);
    return Decision::refuted;
  }

  const Model& model_;
  const Limits& limits_;
  Budget& budget_;
  std::vector<std::vector<int>> classes_;
  std::vector<int> in_use_;
  int used_ = 0;
  Solution machine_of_;
  Amounts sums_;
  Amounts reach_;
  std::vector<Size> left_;
  std::vector<Place> places_;
  std::vector<std::int64_t> barred_;
  /// For each item the first that nothing tells from it, and for that one the machines which no
  /// further copy need try.
  std::vector<int> original_;
  std::vector<std::vector<int>> refuted_on_;
  std::int64_t round_ = 0;
  std::vector<int> least_moves_;
  /// With the free items at their fewest.
  Size moves_;
};

}  // namespace

SearchResult search_tree(const Model& model, const Limits& limits, Budget& budget) {
  if (model.size() > most_tree_items) return {};
  return ItemTree(model, limits, budget).search();
}

}  // namespace fairgrid::balance
