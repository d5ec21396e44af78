#include <algorithm>

#include "algorithms/unrelated_machines/auto/knapsack_table.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "algorithms/unrelated_machines/auto/knapsack_table_lanes.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace fairgrid::unrelated_machines::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// Loops run up to 15 cells past their end, into each row's padding.
std::int64_t fill_rows(Profit* row, std::size_t stride, std::span<const Packing> items,
                       int capacity, std::int64_t weight_left) {
  const hn::CappedTag<Profit, 16> tag;
  const int lanes = static_cast<int>(hn::Lanes(tag));
  std::int64_t filled = 0;
  for (int cell = 0; cell <= capacity; cell += lanes) hn::StoreU(hn::Zero(tag), tag, row + cell);
  for (const Packing& item : items) {
    const auto weight = static_cast<int>(item.weight);
    Profit* const next = row + stride;
    weight_left -= weight;
    const int first = static_cast<int>(std::max<std::int64_t>(0, capacity - weight_left));
    for (int cell = first; cell < weight; cell += lanes) {
      hn::StoreU(hn::LoadU(tag, row + cell), tag, next + cell);
    }
    const auto gain = hn::Set(tag, item.profit);
    for (int cell = std::max(first, weight); cell <= capacity; cell += lanes) {
      const auto taken = hn::Add(hn::LoadU(tag, row + cell - weight), gain);
      hn::StoreU(hn::Max(hn::LoadU(tag, row + cell), taken), tag, next + cell);
    }
    filled += capacity + 1 - first;
    row = next;
  }
  return filled;
}

Profit split_rows(const Profit* one, const Profit* other, int capacity) {
  const hn::CappedTag<Profit, 16> tag;
  const int lanes = static_cast<int>(hn::Lanes(tag));
  auto most = hn::Zero(tag);
  int cell = 0;
  for (; cell + lanes <= capacity + 1; cell += lanes) {
    const auto mirrored = hn::Reverse(tag, hn::LoadU(tag, other + capacity - cell - lanes + 1));
    most = hn::Max(most, hn::Add(hn::LoadU(tag, one + cell), mirrored));
  }
  Profit best = hn::GetLane(hn::MaxOfLanes(tag, most));
  for (; cell <= capacity; ++cell) best = std::max(best, one[cell] + other[capacity - cell]);
  return best;
}

}  // namespace fairgrid::unrelated_machines::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fairgrid::unrelated_machines {

HWY_EXPORT(fill_rows);
HWY_EXPORT(split_rows);

std::int64_t KnapsackTable::fill(std::span<const Packing> items, Time capacity, bool whole) {
  stride_ = (static_cast<std::size_t>(capacity) / 16 + 2) * 16;
  cells_.resize(std::max(cells_.size(), stride_ * (items.size() + 1)));
  std::int64_t weight = whole ? capacity : 0;
  for (const Packing& item : items) weight += item.weight;
  return HWY_DYNAMIC_DISPATCH(fill_rows)(cells_.data(), stride_, items, static_cast<int>(capacity),
                                         weight);
}

Profit KnapsackTable::best_split(std::size_t items, const KnapsackTable& other,
                                 std::size_t other_items, Time room) const {
  return HWY_DYNAMIC_DISPATCH(split_rows)(row(items), other.row(other_items),
                                          static_cast<int>(room));
}

}  // namespace fairgrid::unrelated_machines
#endif
