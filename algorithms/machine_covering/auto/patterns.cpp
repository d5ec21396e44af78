#include "algorithms/machine_covering/auto/patterns.hpp"

#include <algorithm>
#include <cassert>
#include <limits>
#include <numeric>

namespace fairgrid::machine_covering {
namespace {

/// The table's greatest entry. Adding a price to it does not overflow.
constexpr std::int32_t beyond_reach = 4 * full_price;
constexpr std::int64_t work_a_step = 8;

Size in_units(Size size, int unit_bits) { return ((size - 1) >> unit_bits) + 1; }

/// Lets a row of the table use one more job. `to` and `from` do not overlap.
void add_job(const std::int32_t* from, std::int32_t* to, Size width, Size size, Price price) {
  const auto cost = static_cast<std::int32_t>(price);
  const Size alone = std::min(size, width);
  for (Size load = 0; load < alone; ++load) to[load] = std::min(from[load], cost);
  for (Size load = alone; load < width; ++load) {
    to[load] = std::min(from[load], from[load - size] + cost);
  }
}

}  // namespace

Stock::Stock(const Instance& instance) {
  for (const Size size : instance.sizes) {
    if (sizes.empty() || sizes.back() != size) {
      sizes.push_back(size);
      counts.push_back(0);
    }
    ++counts.back();
  }
}

Size Stock::total() const {
  return std::inner_product(sizes.begin(), sizes.end(), counts.begin(), Size{0});
}

PatternFinder::PatternFinder(const Stock& stock, Size target, Size widest)
    : stock_(stock), target_(target) {
  while (in_units(target, unit_bits_) > widest) ++unit_bits_;
  width_ = in_units(target, unit_bits_) + 1;
  table_.assign((stock.kinds() + 1) * width_, beyond_reach);
  table_[stock.kinds() * width_] = 0;
}

void PatternFinder::set_prices(std::vector<Price> prices, Budget& budget) {
  assert(
      std::ranges::all_of(prices, [](Price price) { return price >= 0 && price <= full_price; }));
  prices_ = std::move(prices);
  std::vector<std::int32_t> previous;
  for (int kind = stock_.kinds() - 1; kind >= 0; --kind) {
    std::int32_t* row = &table_[kind * width_];
    const Size size = in_units(stock_.sizes[kind], unit_bits_);
    const int copies = std::min<Size>(stock_.counts[kind], (target_ - 1) / stock_.sizes[kind] + 1);
    if (copies == 0) std::copy_n(row + width_, width_, row);
    for (int copy = 0; copy < copies; ++copy) {
      if (copy > 0) previous.assign(row, row + width_);
      add_job(copy > 0 ? previous.data() : row + width_, row, width_, size, prices_[kind]);
    }
    budget.spend((copies + 1) * width_ / 4);
  }
}

Price PatternFinder::stock_price() const {
  return std::inner_product(prices_.begin(), prices_.end(), stock_.counts.begin(), Price{0});
}

Price PatternFinder::least_price(int first_kind, Size need) const {
  return need <= 0 ? 0 : table_[first_kind * width_ + in_units(need, unit_bits_)];
}

int PatternFinder::free_copies(int kind) const {
  return stock_.counts[kind] - (kind == anchor_ ? 1 : 0);
}

int PatternFinder::useful_copies(int kind, Size need) const {
  const int copies = free_copies(kind);
  return copies <= 1 ? copies : std::min<Size>(copies, (need - 1) / stock_.sizes[kind] + 1);
}

/// The dominance rule: if one job meets the need, any other choice of no less size could trade
/// places with it. Returns the first kind that is too small to finish alone.
int PatternFinder::finish_with_one_job(int first_kind, Partial& partial) {
  std::optional<int> smallest;
  for (; first_kind < stock_.kinds() && stock_.sizes[first_kind] >= partial.need; ++first_kind) {
    if (free_copies(first_kind) > 0) smallest = first_kind;
    --steps_left_;
  }
  if (smallest) {
    extend_with(*smallest, partial);
    partial.room = std::min(partial.room, stock_.sizes[*smallest] - 1);
  }
  return first_kind;
}

void PatternFinder::extend(int first_kind, Partial partial) {
  if (partial.need <= 0) {
    visit_(partial.price);
    return;
  }
  if (anchor_) first_kind = finish_with_one_job(first_kind, partial);
  if (partial.room < partial.need) return;
  for (int kind = first_kind; kind < stock_.kinds() && --steps_left_ > 0; ++kind) {
    if (partial.price + least_price(kind, partial.need) > dearest_) return;
    extend_with(kind, partial);
  }
}

void PatternFinder::extend_with(int kind, Partial partial) {
  for (int copies = useful_copies(kind, partial.need); copies > 0; --copies, --steps_left_) {
    const Size size = copies * stock_.sizes[kind];
    const Partial next{partial.need - size, partial.room - size,
                       partial.price + copies * prices_[kind]};
    if (next.room < 0 || next.price + least_price(kind + 1, next.need) > dearest_) continue;
    pattern_.insert(pattern_.end(), copies, kind);
    extend(kind + 1, next);
    pattern_.resize(pattern_.size() - copies);
  }
}

PatternFinder::Cheapest PatternFinder::cheapest(Price limit, Budget& budget) {
  constexpr std::int64_t steps_a_kind = 100'000;
  Cheapest result{.floor = limit};
  anchor_.reset();
  pattern_.clear();
  for (int kind = 0; kind < stock_.kinds(); ++kind) {
    Price least = limit;
    for (int copies = useful_copies(kind, target_); copies > 0; --copies) {
      const Size need = target_ - copies * stock_.sizes[kind];
      least = std::min(least, copies * prices_[kind] + least_price(kind + 1, need));
    }
    if (least == limit) continue;

    PricedPattern best{limit, {}};
    visit_ = [&](Price price) {
      best = {price, pattern_};
      dearest_ = price > least ? price - 1 : -1;
    };
    dearest_ = unit_bits_ == 0 ? least : limit - 1;  // Without rounding, the table is exact.
    const std::int64_t steps = budget.exhausted() ? 0 : steps_a_kind;
    steps_left_ = steps;
    extend_with(kind, {target_, std::numeric_limits<Size>::max(), 0});
    budget.spend(work_a_step * (steps - steps_left_));
    result.floor = std::min(result.floor, steps_left_ > 0 ? best.price : least);
    if (best.price < limit) result.patterns.push_back(std::move(best.pattern));
  }
  return result;
}

Completions PatternFinder::completions(int anchor, Size heaviest, Price dearest, Budget& budget) {
  constexpr std::int64_t most_steps = 2'000'000;
  std::vector<PricedPattern> found;
  visit_ = [&](Price price) {
    found.push_back({price, pattern_});
    steps_left_ -= 100 + std::ssize(pattern_);
  };
  anchor_ = anchor;
  pattern_ = {anchor};
  dearest_ = dearest;
  steps_left_ = most_steps;
  const Size size = stock_.sizes[anchor];
  if (size <= heaviest && prices_[anchor] <= dearest) {
    extend(0, {target_ - size, heaviest - size, prices_[anchor]});
  }
  budget.spend(work_a_step * (most_steps - steps_left_));
  std::sort(found.begin(), found.end());
  return {std::move(found), steps_left_ > 0};
}

}  // namespace fairgrid::machine_covering
