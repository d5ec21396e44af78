#pragma once

#include <span>
#include <vector>

#include "algorithms/core/budget.hpp"

namespace fairgrid {

/// Says whether it finished. A long range is sorted by halves, with a look at the stop in between.
template <class Item>
bool sort_unless_stopped(std::span<Item> items, Stop stop) {
  // About a fiftieth of a second, which is as long as a stop has to wait.
  constexpr std::size_t longest_piece = 1 << 18;
  if (items.size() <= longest_piece) {
    std::sort(items.begin(), items.end());
    return true;
  }
  const std::size_t half = items.size() / 2;
  for (const auto piece : {items.first(half), items.subspan(half)}) {
    if (!sort_unless_stopped(piece, stop) || stop.requested()) return false;
  }
  std::inplace_merge(items.begin(), items.subspan(half).begin(), items.end());
  return true;
}

/// A key, and a job or machine. Ties go to the lower index, so every library sorts these alike.
using Keyed = std::pair<double, int>;

/// The indices by rising key. After a stop, their order is of no use.
inline std::vector<int> sorted_by_key(std::vector<Keyed> keyed, Stop stop) {
  if (!stop.requested()) sort_unless_stopped(std::span(keyed), stop);
  std::vector<int> indices(keyed.size());
  std::ranges::transform(keyed, indices.begin(), &Keyed::second);
  return indices;
}

}  // namespace fairgrid
