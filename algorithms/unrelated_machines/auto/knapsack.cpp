#include "algorithms/unrelated_machines/auto/knapsack.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <functional>
#include <limits>

namespace fairgrid::unrelated_machines {
namespace {

constexpr Time most_table_cells = Time{1} << 21;
constexpr Time widest_table = Time{1} << 16;
/// Once weights must be rounded, more cells than this buy little.
constexpr Time rounded_table = Time{1} << 11;
/// A narrower table costs less than the sorting that would shrink it.
constexpr Time narrow_table = 160;
constexpr Time narrowest_for_lists = 1 << 10;
constexpr Time longest_list = 1 << 10;
constexpr std::int64_t cells_for_one_work = 8;
constexpr double no_bound = std::numeric_limits<Profit>::max();

/// Rounds a linear bound down, with room for its rounding error.
Profit whole_profit(double bound) {
  return static_cast<Profit>(std::clamp(bound + 0.5, 0.0, no_bound));
}

}  // namespace

void Knapsack::bound_linearly(std::span<const KnapsackItem> items, Time capacity) {
  ranked_.clear();
  Time hint_weight = 0;
  Profit hint_profit = 0;
  for (int index = 0; index < std::ssize(items); ++index) {
    const KnapsackItem& item = items[index];
    ranked_.push_back(
        {item.weight == 0 ? no_bound : item.profit / static_cast<double>(item.weight), index});
    hint_weight += item.packed ? item.weight : 0;
    hint_profit += item.packed ? item.profit : 0;
  }
  std::ranges::sort(ranked_, [](const Ranked& one, const Ranked& other) {
    return one.density > other.density || (one.density == other.density && one.item < other.item);
  });
  break_density_ = 0;
  linear_bound_ = -1;
  known_profit_ = 0;
  Time room = capacity;
  for (const auto [density, index] : ranked_) {
    if (items[index].weight <= room) {
      room -= items[index].weight;
      known_profit_ += items[index].profit;
    } else if (linear_bound_ < 0) {
      break_density_ = density;
      linear_bound_ = known_profit_ + density * static_cast<double>(room);
    }
  }
  if (linear_bound_ < 0) linear_bound_ = known_profit_;
  if (hint_weight <= capacity) known_profit_ = std::max(known_profit_, hint_profit);
}

bool Knapsack::favoured(const KnapsackItem& item) const {
  return item.profit > break_density_ * static_cast<double>(item.weight);
}

Profit Knapsack::bound_against(const KnapsackItem& item) const {
  return whole_profit(linear_bound_ -
                      std::abs(item.profit - break_density_ * static_cast<double>(item.weight)));
}

/// Settles each item whose other choice is more than `margin` below a known packing.
void Knapsack::find_core(std::span<KnapsackItem> items, Time capacity, Profit margin) {
  const bool wide = capacity > narrow_table;
  if (wide) {
    bound_linearly(items, capacity);
  } else {
    break_density_ = 0;
    linear_bound_ = 2 * no_bound;
    known_profit_ = 0;
  }
  core_.clear();
  settled_profit_ = 0;
  for (int index = 0; index < std::ssize(items); ++index) {
    KnapsackItem& item = items[index];
    const bool settled = wide && bound_against(item) < known_profit_ - margin;
    item.packed = settled && favoured(item);
    if (!settled) core_.push_back(index);
    capacity -= item.packed ? item.weight : 0;
    settled_profit_ += item.packed ? item.profit : 0;
  }
  std::erase_if(core_, [&](int index) { return items[index].weight > capacity; });
  if (capacity > narrow_table) drop_dominated(items, capacity, margin);
  shrink_weights(items, capacity);
}

std::size_t Knapsack::most_that_fit(std::span<const KnapsackItem> items, Time room) const {
  std::size_t most = 0;
  while (most < core_.size() && (room -= items[core_[most]].weight) >= 0) ++most;
  return most;
}

/// If at most k items fit, one with k lighter and richer rivals can always be traded for one.
void Knapsack::drop_dominated(std::span<const KnapsackItem> items, Time room, Profit margin) {
  const std::size_t most = most_that_fit(items, room);
  if (2 * most >= core_.size()) return;
  richest_.clear();
  std::size_t kept = 0;
  for (const int index : core_) {
    const Profit profit = items[index].profit;
    if (richest_.size() == most) {
      if (profit < richest_.front() - margin) continue;
      if (profit > richest_.front()) {
        std::ranges::pop_heap(richest_, std::greater{});
        richest_.pop_back();
      }
    }
    if (richest_.size() < most) {
      richest_.push_back(profit);
      std::ranges::push_heap(richest_, std::greater{});
    }
    core_[kept++] = index;
  }
  core_.resize(kept);
}

/// When fewer than `most` items always fit and more never do, the weights matter only in packings
/// of exactly that many. This much can then come off each, with no packing gained or lost.
Time Knapsack::common_weight(std::span<const KnapsackItem> items, Time room,
                             std::size_t most) const {
  if (most == 0 || most == core_.size()) return 0;
  Time lightest = 0;
  Time heaviest = 0;
  for (std::size_t place = 0; place <= most; ++place) lightest += items[core_[place]].weight;
  for (std::size_t place = 1; place < most; ++place)
    heaviest += items[core_[core_.size() - place]].weight;
  return std::max<Time>(
      0, std::min({room - heaviest, lightest - room - 1, items[core_.front()].weight}));
}

void Knapsack::shrink_weights(std::span<const KnapsackItem> items, Time room) {
  Time total = 0;
  for (const int index : core_) total += items[index].weight;
  room = std::min(room, total);
  const std::size_t most = room > narrow_table ? most_that_fit(items, room) : 0;
  const Time common = common_weight(items, room, most);
  core_capacity_ = room - common * static_cast<Time>(most);
  core_items_.clear();
  for (const int index : core_)
    core_items_.push_back({items[index].weight - common, items[index].profit});
}

void Knapsack::round_weights() {
  const Time width = std::clamp<Time>(most_table_cells / (std::ssize(core_) + 1), 1, widest_table);
  if (core_capacity_ < width) return;
  const Time unit = core_capacity_ / std::min(width, rounded_table) + 1;
  core_capacity_ /= unit;
  for (Packing& item : core_items_) item.weight /= unit;
}

/// False if a table would be quicker.
bool Knapsack::fill_lists(PackingLists& lists, std::span<const Packing> order,
                          Budget& budget) const {
  constexpr Time cells_for_one_packing = 32;
  if (core_capacity_ < narrowest_for_lists) return false;
  const Time longest = std::min({core_capacity_ / cells_for_one_packing, longest_list,
                                 most_table_cells / (std::ssize(order) + 1)});
  const bool filled = lists.fill(order, core_capacity_, longest);
  budget.spend(6 * lists.size());
  return filled;
}

template <class Program>
Profit Knapsack::read_packing(const Program& program, std::span<KnapsackItem> items) const {
  Time room = core_capacity_;
  for (std::size_t place = core_.size(); place-- > 0;) {
    const bool packed = program.best(place + 1, room) != program.best(place, room);
    items[core_[place]].packed = packed;
    room -= packed ? core_items_[place].weight : 0;
  }
  return std::min(settled_profit_ + program.best(core_.size(), core_capacity_),
                  whole_profit(linear_bound_));
}

/// Each item of the core shares the room with the best of those before it and those after it.
template <class Program>
void Knapsack::read_forced(const Program& forward, const Program& backward,
                           std::span<KnapsackItem> items) const {
  for (std::size_t place = 0; place < core_.size(); ++place) {
    const auto others = [&](Time room) {
      return settled_profit_ + forward.best_split(place, backward, core_.size() - 1 - place, room);
    };
    const auto [weight, profit] = core_items_[place];
    items[core_[place]].with = others(core_capacity_ - weight) + profit;
    items[core_[place]].without = others(core_capacity_);
  }
}

Profit Knapsack::solve(std::span<KnapsackItem> items, Time capacity, Budget& budget) {
  assert(std::ranges::is_sorted(items, {}, &KnapsackItem::weight) &&
         (items.empty() || items.back().weight <= capacity));
  budget.spend(20 + (capacity > narrow_table ? 45 : 12) * std::ssize(items));
  find_core(items, capacity, 0);
  if (fill_lists(forward_lists_, core_items_, budget)) return read_packing(forward_lists_, items);
  round_weights();
  budget.spend(forward_.fill_within(core_items_, core_capacity_, false) / cells_for_one_work);
  return read_packing(forward_, items);
}

Profit Knapsack::probe(std::span<KnapsackItem> items, Time capacity, Profit margin,
                       Budget& budget) {
  const Profit best = solve(items, capacity, budget);
  std::vector<KnapsackItem> probed(items.begin(), items.end());
  find_core(probed, capacity, margin);
  for (KnapsackItem& item : probed) {
    item.with = item.packed ? best : 0;
    item.without = item.packed ? 0 : best;
  }
  budget.spend(50 * std::ssize(items));

  const auto reversed = [&] { return std::vector(core_items_.rbegin(), core_items_.rend()); };
  if (fill_lists(forward_lists_, core_items_, budget) &&
      fill_lists(backward_lists_, reversed(), budget)) {
    read_forced(forward_lists_, backward_lists_, probed);
  } else {
    round_weights();
    forward_.fill_within(core_items_, core_capacity_);
    budget.spend(4 * backward_.fill_within(reversed(), core_capacity_) / cells_for_one_work);
    read_forced(forward_, backward_, probed);
  }

  // Whatever goes against a settled item earns at most this.
  const Profit outside = std::max(0, best - margin - 1);
  for (std::size_t index = 0; index < items.size(); ++index) {
    KnapsackItem& item = items[index];
    item.with = std::clamp(probed[index].with, outside, best);
    item.without = std::clamp(probed[index].without, outside, best);
    Profit& against = favoured(item) ? item.without : item.with;
    against = std::min(against, bound_against(item));
  }
  return best;
}

}  // namespace fairgrid::unrelated_machines
