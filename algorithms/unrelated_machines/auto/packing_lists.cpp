#include "algorithms/unrelated_machines/auto/packing_lists.hpp"

#include <algorithm>

namespace fairgrid::unrelated_machines {

std::span<const Packing> PackingLists::list(std::size_t items) const {
  return std::span(packings_).subspan(starts_[items], starts_[items + 1] - starts_[items]);
}

/// Merges the last list with itself plus the item.
void PackingLists::add_list(Packing item, Time capacity) {
  const std::size_t end = starts_.back();
  const auto keep = [&](Packing packing) {
    const bool first = packings_.size() == end;
    if (!first && packing.profit <= packings_.back().profit) return;
    if (!first && packing.weight == packings_.back().weight) packings_.pop_back();
    packings_.push_back(packing);
  };
  std::size_t plain = starts_[starts_.size() - 2];
  for (std::size_t base = plain; base < end; ++base) {
    const Packing larger{packings_[base].weight + item.weight,
                         packings_[base].profit + item.profit};
    if (larger.weight > capacity) break;
    while (plain < end && packings_[plain].weight <= larger.weight) keep(packings_[plain++]);
    keep(larger);
  }
  while (plain < end) keep(packings_[plain++]);
  starts_.push_back(packings_.size());
}

bool PackingLists::fill(std::span<const Packing> items, Time capacity, std::size_t longest) {
  packings_.assign(1, {});
  starts_ = {0, 1};
  for (std::size_t done = 0; done < items.size(); ++done) {
    add_list(items[done], capacity);
    if (list(done + 1).size() > longest) return false;
  }
  return true;
}

Profit PackingLists::best(std::size_t items, Time room) const {
  return std::prev(std::ranges::upper_bound(list(items), room, {}, &Packing::weight))->profit;
}

Profit PackingLists::best_split(std::size_t items, const PackingLists& other,
                                std::size_t other_items, Time room) const {
  const Packing* partner = &other.list(other_items).back();
  Profit best = 0;
  for (const Packing& packing : list(items)) {
    if (packing.weight > room) break;
    while (packing.weight + partner->weight > room) --partner;
    best = std::max(best, packing.profit + partner->profit);
  }
  return best;
}

}  // namespace fairgrid::unrelated_machines
