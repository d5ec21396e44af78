#include "algorithms/identical/auto/bundle_pricing.hpp"

namespace fairgrid::identical {

void BundlePricer::fill_table(Budget& budget) {
  const Stock& stock = bundles_->stock;
  std::vector<std::tuple<bool, Size, int>> order;
  for (int kind = 0; kind < stock.kinds(); ++kind) {
    if (stock.counts[kind] == 0 || (!target_.covering() && prices_->of_kind[kind] == 0)) continue;
    const Bundles::Kind& known = bundles_->kinds[kind];
    const bool is_plain = known.rivals.empty() && std::ranges::all_of(known.cuts, [&](int cut) {
                            return prices_->of_cut[cut] == 0;
                          });
    order.emplace_back(is_plain, -stock.sizes[kind], kind);
  }
  std::ranges::sort(order);
  ordered_ = {};
  kind_at_.clear();
  std::vector<Price> prices;
  for (const auto& [is_plain, negated_size, kind] : order) {
    kind_at_.push_back(kind);
    ordered_.sizes.push_back(stock.sizes[kind]);
    ordered_.counts.push_back(stock.counts[kind]);
    prices.push_back(prices_->of_kind[kind]);
  }
  table_.fill(target_, std::move(prices), budget);
  for (int place = 0; place < ordered_.kinds(); ++place)
    prices_->of_kind[kind_at_[place]] = table_.prices()[place];
}

inline Price BundlePricer::least_price(int first_place, Partial partial) const {
  return partial.price + table_.least(first_place, std::max<Size>(partial.load, 0));
}

/// Returns what the bundle adds to the price.
Price BundlePricer::take(int kind) {
  Price price = prices_->of_kind[kind];
  for (const int rival : bundles_->kinds[kind].rivals) ++rivals_held_[rival];
  for (const int cut : bundles_->kinds[kind].cuts)
    price += ++cut_held_[cut] == 2 ? prices_->of_cut[cut] : 0;
  pattern_.push_back(kind);
  steps_left_ -= 2 + std::ssize(bundles_->kinds[kind].cuts);
  return price;
}

void BundlePricer::put_back() {
  for (const int rival : bundles_->kinds[pattern_.back()].rivals) --rivals_held_[rival];
  for (const int cut : bundles_->kinds[pattern_.back()].cuts) --cut_held_[cut];
  pattern_.pop_back();
}

void BundlePricer::extend(int first_place, Partial partial) {
  const bool is_pattern = !target_.covering() || partial.load <= 0;
  if (is_pattern && partial.price <= dearest_) {
    best_ = {partial.price, pattern_};
    dearest_ = partial.price - 1;
  }
  if (is_pattern && target_.covering()) return;
  for (int place = first_place; place < ordered_.kinds() && --steps_left_ > 0; ++place) {
    if (dearest_ < least_ || least_price(place, partial) > dearest_) return;
    extend_with(place, partial);
  }
}

void BundlePricer::extend_with(int place, Partial partial) {
  const int kind = kind_at_[place];
  const Size size = ordered_.sizes[place];
  const std::size_t before = pattern_.size();
  for (int left = ordered_.counts[place]; left > 0 && rivals_held_[kind] == 0; --left) {
    if (target_.covering() ? partial.load <= 0 : size > partial.load) break;
    partial.load -= size;
    if (left == 1 && least_price(place + 1, partial) + prices_->of_kind[kind] > dearest_) break;
    partial.price += take(kind);
    if (least_price(place + 1, partial) <= dearest_) extend(place + 1, partial);
  }
  while (pattern_.size() > before) put_back();
}

BundlePricer::Cheapest BundlePricer::cheapest(const Bundles& bundles, BundlePrices& prices,
                                              Price limit, Budget& budget) {
  constexpr std::int64_t steps_a_place = 200'000;
  bundles_ = &bundles;
  prices_ = &prices;
  rivals_held_.assign(bundles.kinds.size(), 0);
  cut_held_.assign(bundles.cuts, 0);
  fill_table(budget);
  const Price of_cuts = std::reduce(prices.of_cut.begin(), prices.of_cut.end());
  Cheapest found{{std::inner_product(prices.of_kind.begin(), prices.of_kind.end(),
                                     bundles.stock.counts.begin(), of_cuts),
                  limit}};
  const Partial empty{target_.load, 0};
  for (int place = 0; place < ordered_.kinds(); ++place) {
    least_ = limit;
    Partial start = empty;
    for (int left = ordered_.counts[place]; left > 0 && start.load > 0; --left) {
      start = {start.load - ordered_.sizes[place], start.price + table_.prices()[place]};
      if (target_.covering() || start.load >= 0)
        least_ = std::min(least_, least_price(place + 1, start));
    }
    if (least_ == limit) continue;
    best_ = {limit, {}};
    const std::int64_t steps = budget.stop().requested() ? 0 : steps_a_place;
    steps_left_ = steps;
    // Often the table's own pattern is allowed, and pays for no cut.
    for (const Price dearest : {least_, limit - 1}) {
      dearest_ = dearest;
      if (best_.price == limit) extend_with(place, empty);
    }
    budget.spend(4 * (steps - steps_left_));
    found.totals.floor = std::min(found.totals.floor, steps_left_ > 0 ? best_.price : least_);
    if (best_.price < limit) found.patterns.push_back(std::move(best_.pattern));
  }
  return found;
}

}  // namespace fairgrid::identical
