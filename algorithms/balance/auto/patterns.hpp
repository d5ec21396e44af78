// A pattern is a set of items that one machine can hold within its limits.
#pragma once

#include "algorithms/balance/model.hpp"

namespace fairgrid::balance {

/// A set of items that grows and shrinks, and stays within one machine's upper limits.
class GrowingPattern {
 public:
  GrowingPattern(const Model& model, const Limits& limits, int machine)
      : model_(model),
        limits_(limits),
        machine_(machine),
        sums_(model.dimensions),
        holds_group_(model.groups.size()) {}

  [[nodiscard]] bool can_take(int item) const {
    const Item& rules = model_.items[item];
    return limits_.have_room(machine_, sums_, model_.needs[item]) &&
           std::ranges::none_of(rules.groups, [&](int group) { return holds_group_[group] != 0; });
  }
  void take(int item) {
    items_.push_back(item);
    change(item, 1);
  }
  void drop() {
    change(items_.back(), -1);
    items_.pop_back();
  }

  [[nodiscard]] bool is_full_enough() const {
    return !items_.empty() && limits_.admit(machine_, sums_);
  }
  [[nodiscard]] const std::vector<int>& items() const { return items_; }
  [[nodiscard]] Size sum(int dimension) const { return sums_[dimension]; }
  [[nodiscard]] Size room(int dimension) const {
    return limits_.most[machine_][dimension] - sums_[dimension];
  }
  [[nodiscard]] Size lack(int dimension) const {
    return limits_.least[machine_][dimension] - sums_[dimension];
  }
  [[nodiscard]] Size moves() const { return moves_; }

 private:
  void change(int item, int sign) {
    add_to(sums_, model_.needs[item], sign);
    moves_ += sign * model_.items[item].moves_to(machine_);
    for (const int group : model_.items[item].groups) holds_group_[group] += sign;
  }

  const Model& model_;
  const Limits& limits_;
  int machine_;
  std::vector<int> items_;
  std::vector<Size> sums_;
  std::vector<int> holds_group_;
  Size moves_ = 0;
};

/// Shows `visit` every pattern of the machine but the empty one, for as long as it returns true and
/// the budget lasts. Says whether it saw them all.
bool list_patterns(const Model& model, const Limits& limits, int machine, Budget& budget,
                   const std::function<bool(const GrowingPattern&)>& visit);

}  // namespace fairgrid::balance
