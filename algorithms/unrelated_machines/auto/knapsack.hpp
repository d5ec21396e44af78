// One machine's 0-1 knapsack. The linear bound (Dembo and Hammer) and dominance settle most items,
// and a dynamic program the rest: on lists while they stay short, otherwise on a table. If that
// would be too large the weights are rounded down, which only relaxes the problem. So every value
// here is an upper bound, and exact unless weights were rounded.
//
// R. S. Dembo and P. L. Hammer, "A reduction algorithm for knapsack problems", Methods of
//   Operations Research 36, 1980.
#pragma once

#include <span>
#include <vector>

#include "algorithms/core/budget.hpp"
#include "algorithms/unrelated_machines/auto/packing_lists.hpp"
#include "algorithms/unrelated_machines/instance.hpp"

namespace fairgrid::unrelated_machines {

struct KnapsackItem {
  Time weight = 0;
  Profit profit = 0;
  /// In: any packing, as a hint. Out: the best one, which may overflow if weights were rounded.
  bool packed = false;
  /// Set by `probe`: the best profit with this item forced in, and forced out.
  Profit with = 0;
  Profit without = 0;
};

/// Items come lightest first, and each must fit alone. Their profits, none negative, must add up
/// to less than 2^31.
class Knapsack {
 public:
  Profit solve(std::span<KnapsackItem> items, Time capacity, Budget& budget);

  /// Sets `with` and `without`. They are exact only within `margin` of the best profit.
  Profit probe(std::span<KnapsackItem> items, Time capacity, Profit margin, Budget& budget);

 private:
  struct Ranked {
    double density;
    int item;
  };

  void bound_linearly(std::span<const KnapsackItem> items, Time capacity);
  /// The linear bound when the item goes against its reduced profit.
  [[nodiscard]] Profit bound_against(const KnapsackItem& item) const;
  [[nodiscard]] bool favoured(const KnapsackItem& item) const;
  void find_core(std::span<KnapsackItem> items, Time capacity, Profit margin);
  void drop_dominated(std::span<const KnapsackItem> items, Time room, Profit margin);
  [[nodiscard]] std::size_t most_that_fit(std::span<const KnapsackItem> items, Time room) const;
  [[nodiscard]] Time common_weight(std::span<const KnapsackItem> items, Time room,
                                   std::size_t most) const;
  void shrink_weights(std::span<const KnapsackItem> items, Time room);
  void round_weights();
  bool fill_lists(PackingLists& lists, std::span<const Packing> order, Budget& budget) const;
  template <class Program>
  Profit read_packing(const Program& program, std::span<KnapsackItem> items) const;
  template <class Program>
  void read_forced(const Program& forward, const Program& backward,
                   std::span<KnapsackItem> items) const;

  std::vector<Ranked> ranked_;
  /// The density of the first item that the greedy packing leaves out.
  double break_density_ = 0;
  double linear_bound_ = 0;
  Profit known_profit_ = 0;

  /// The items left to the dynamic program, and what remains for them.
  std::vector<int> core_;
  std::vector<Packing> core_items_;
  Time core_capacity_ = 0;
  Profit settled_profit_ = 0;
  std::vector<Profit> richest_;
  KnapsackTable<Profit> forward_;
  KnapsackTable<Profit> backward_;
  PackingLists forward_lists_;
  PackingLists backward_lists_;
};

}  // namespace fairgrid::unrelated_machines
