#include <algorithm>
#include <cassert>

#include "algorithms/relaxation/knapsack_table.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "algorithms/relaxation/knapsack_table_lanes.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace fairgrid::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// Loops run up to 15 cells past their end, into each row's padding. With `reaching`, an item alone
/// serves the amounts below its weight.
template <class Profit>
std::int64_t fill_rows(Profit* row, std::size_t stride,
                       std::span<const typename KnapsackTable<Profit>::Item> items, int capacity,
                       std::int64_t weight_left, bool reaching) {
  const hn::CappedTag<Profit, 16> tag;
  const int lanes = static_cast<int>(hn::Lanes(tag));
  std::int64_t filled = 0;
  for (const auto& item : items) {
    const auto weight = static_cast<int>(std::min<std::int64_t>(item.weight, capacity + 1));
    Profit* const next = row + stride;
    weight_left -= item.weight;
    const int first = static_cast<int>(std::max<std::int64_t>(0, capacity - weight_left));
    const auto gain = hn::Set(tag, item.profit);
    for (int cell = first; cell < weight; cell += lanes) {
      const auto without = hn::LoadU(tag, row + cell);
      hn::StoreU(reaching ? hn::Max(without, gain) : without, tag, next + cell);
    }
    for (int cell = std::max(first, weight); cell <= capacity; cell += lanes) {
      const auto taken = hn::Add(hn::LoadU(tag, row + cell - weight), gain);
      hn::StoreU(hn::Max(hn::LoadU(tag, row + cell), taken), tag, next + cell);
    }
    filled += capacity + 1 - first;
    row = next;
  }
  return filled;
}

std::int64_t fill_whole_rows(std::int32_t* row, std::size_t stride,
                             std::span<const KnapsackTable<std::int32_t>::Item> items, int capacity,
                             std::int64_t weight_left, bool reaching) {
  return fill_rows(row, stride, items, capacity, weight_left, reaching);
}

std::int64_t fill_real_rows(double* row, std::size_t stride,
                            std::span<const KnapsackTable<double>::Item> items, int capacity,
                            std::int64_t weight_left, bool reaching) {
  return fill_rows(row, stride, items, capacity, weight_left, reaching);
}

std::int32_t split_rows(const std::int32_t* one, const std::int32_t* other, int capacity) {
  const hn::CappedTag<std::int32_t, 16> tag;
  const int lanes = static_cast<int>(hn::Lanes(tag));
  auto most = hn::Zero(tag);
  int cell = 0;
  for (; cell + lanes <= capacity + 1; cell += lanes) {
    const auto mirrored = hn::Reverse(tag, hn::LoadU(tag, other + capacity - cell - lanes + 1));
    most = hn::Max(most, hn::Add(hn::LoadU(tag, one + cell), mirrored));
  }
  std::int32_t best = hn::GetLane(hn::MaxOfLanes(tag, most));
  for (; cell <= capacity; ++cell) best = std::max(best, one[cell] + other[capacity - cell]);
  return best;
}

}  // namespace fairgrid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fairgrid {
namespace {

HWY_EXPORT(fill_whole_rows);
HWY_EXPORT(fill_real_rows);
HWY_EXPORT(split_rows);

/// More than any items weigh.
constexpr std::int64_t every_cell = INT64_MAX / 2;

template <class Profit>
std::int64_t fill_table(Profit* cells, auto... arguments) {
  if constexpr (std::is_integral_v<Profit>) {
    return HWY_DYNAMIC_DISPATCH(fill_whole_rows)(cells, arguments...);
  } else {
    return HWY_DYNAMIC_DISPATCH(fill_real_rows)(cells, arguments...);
  }
}

}  // namespace

template <class Profit>
void KnapsackTable<Profit>::start(std::size_t items, std::int64_t largest, Profit with_no_item) {
  assert(largest >= 0 && largest < INT32_MAX - 32);
  stride_ = (static_cast<std::size_t>(largest) / 16 + 2) * 16;
  cells_.resize(std::max(cells_.size(), stride_ * (items + 1)));
  std::fill_n(cells_.begin(), stride_, with_no_item);
  cells_[0] = 0;
}

template <class Profit>
std::int64_t KnapsackTable<Profit>::fill_within(std::span<const Item> items, std::int64_t capacity,
                                                bool whole) {
  start(items.size(), capacity, 0);
  std::int64_t weight = whole ? every_cell : 0;
  for (const Item& item : items) weight += item.weight;
  return fill_table(cells_.data(), stride_, items, static_cast<int>(capacity), weight, false);
}

template <class Profit>
void KnapsackTable<Profit>::fill_reaching(std::span<const Item> items, std::int64_t largest,
                                          Profit unreachable) {
  start(items.size(), largest, unreachable);
  fill_table(cells_.data(), stride_, items, static_cast<int>(largest), every_cell, true);
}

template <>
std::int32_t KnapsackTable<std::int32_t>::best_split(std::size_t items, const KnapsackTable& other,
                                                     std::size_t other_items,
                                                     std::int64_t room) const {
  return HWY_DYNAMIC_DISPATCH(split_rows)(row(items), other.row(other_items),
                                          static_cast<int>(room));
}

template class KnapsackTable<std::int32_t>;
template class KnapsackTable<double>;

}  // namespace fairgrid
#endif
