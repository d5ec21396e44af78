#include "algorithms/identical/auto/price_table.hpp"

#include <bit>
#include <cassert>

namespace fairgrid::identical {
namespace {

/// No entry is further from 0, so adding a price to one does not overflow.
constexpr std::int32_t beyond_reach = 3 * full_price;

int most_copies(const Stock& stock, int kind, Size load) {
  return std::min<Size>(stock.counts[kind], load / stock.sizes[kind] + 1);
}

}  // namespace

Size PriceTable::affordable_width(const Stock& stock, Size load) {
  constexpr Size most_cells = 1 << 23;
  constexpr Size rounded_width = 1 << 13;
  Size passes = 1;
  for (int kind = 0; kind < stock.kinds(); ++kind) {
    passes += std::bit_width(static_cast<unsigned>(most_copies(stock, kind, load)));
  }
  const Size widest = std::max<Size>(most_cells / passes, 1);
  // A table that has to round gains little from being wide.
  return load <= widest ? widest : std::min(widest, rounded_width);
}

/// No entry for the makespan is below Dantzig's bound, which takes the best paid units first.
void PriceTable::keep_prices_in_range(Size load) {
  std::vector<std::pair<double, int>> by_rate;
  double pay = 0;
  for (int kind = 0; kind < stock_.kinds(); ++kind) {
    const auto units = static_cast<double>(in_units(stock_.sizes[kind]));
    const auto price = static_cast<double>(prices_[kind]);
    if (units == 0) pay -= price * most_copies(stock_, kind, load);
    if (units > 0) by_rate.emplace_back(price / units, kind);
  }
  std::ranges::sort(by_rate);
  Size room = width_;
  for (const auto& [rate, kind] : by_rate) {
    const Size taken =
        std::min(room, in_units(stock_.sizes[kind]) * most_copies(stock_, kind, load));
    pay -= rate * static_cast<double>(taken);
    room -= taken;
  }
  const auto divisor = static_cast<Price>(1.01 * pay / beyond_reach) + 1;
  for (Price& price : prices_) price /= divisor;
}

void PriceTable::fill(Target target, std::vector<Price> prices, Budget& budget) {
  assert(std::ranges::all_of(prices, [&](Price price) {
    return Window{0, full_price}.holds(target.sign() * price);
  }));
  prices_ = std::move(prices);
  for (unit_bits_ = 0; target.load >> unit_bits_ > widest_;) ++unit_bits_;
  round_up_ = target.covering() ? (Size{1} << unit_bits_) - 1 : 0;
  width_ = in_units(target.load) + 1;
  if (!target.covering()) keep_prices_in_range(target.load);

  bundles_.clear();
  bundles_from_.assign(stock_.kinds() + 1, 0);
  for (int kind = stock_.kinds() - 1; kind >= 0; --kind) {
    int left = most_copies(stock_, kind, target.load);
    // Bundles of 1, 2, 4 and so on make up every number of copies.
    for (int bundle = 1; left > 0; bundle *= 2) {
      const int copies = std::min(bundle, left);
      const Price price = std::clamp<Price>(copies * prices_[kind], -beyond_reach, beyond_reach);
      bundles_.push_back({std::min(copies * in_units(stock_.sizes[kind]), width_),
                          static_cast<std::int32_t>(-price)});
      left -= copies;
      budget.spend(width_ / 6);
    }
    bundles_from_[kind] = bundles_.size();
    budget.spend(20 + width_ / 16);
  }
  if (target.covering()) {
    table_.fill_reaching(bundles_, width_ - 1, -beyond_reach);
  } else {
    table_.fill_within(bundles_, width_ - 1);
  }
}

}  // namespace fairgrid::identical
