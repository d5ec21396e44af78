#include "algorithms/identical/auto/patterns.hpp"

#include <algorithm>
#include <limits>

namespace fairgrid::identical {
namespace {

constexpr std::int64_t work_a_step = 4;
/// As the dearest price allowed, it ends an enumeration.
constexpr Price below_every_price = std::numeric_limits<Price>::min();

}  // namespace

Price PatternFinder::stock_price() const {
  return std::inner_product(prices().begin(), prices().end(), stock_.counts.begin(), Price{0});
}

PatternFinder::Partial PatternFinder::with(Partial partial, int kind, int copies) const {
  const Size size = copies * stock_.sizes[kind];
  return {partial.need - size, partial.room - size, partial.price + copies * prices()[kind]};
}

/// As a call, this takes more time than all the rest of an enumeration.
inline Price PatternFinder::least_price(int first_kind, Partial partial) const {
  const Size load = target_.covering() ? std::max<Size>(partial.need, 0) : partial.room;
  return partial.price + table_.least(first_kind, load);
}

int PatternFinder::free_copies(int kind) const {
  return stock_.counts[kind] - (kind == anchor_ ? 1 : 0);
}

int PatternFinder::useful_copies(int kind, Partial partial) const {
  const Size size = stock_.sizes[kind];
  const int copies = size <= partial.room ? free_copies(kind) : 0;
  if (copies <= 1) return copies;
  const Size fitting = std::min<Size>(copies, partial.room / size);
  return target_.covering() ? std::min(fitting, (partial.need - 1) / size + 1) : fitting;
}

/// Whether a job beside the anchor could be traded for a free one, using up some of the slack.
bool PatternFinder::has_better_trade() const {
  const Size slack = target_.slack(stock_.load(pattern_));
  const auto step = static_cast<int>(target_.sign());
  const auto others = std::span(pattern_).subspan(1);
  for (auto at = others.begin(); at != others.end(); at = std::upper_bound(at, others.end(), *at)) {
    for (int kind = *at + step; kind >= 0 && kind < stock_.kinds(); kind += step) {
      if (std::abs(stock_.sizes[kind] - stock_.sizes[*at]) > slack) break;
      if (free_copies(kind) > std::ssize(std::ranges::equal_range(others, kind))) return true;
    }
  }
  return false;
}

void PatternFinder::extend_cover(int first_kind, Partial partial) {
  if (partial.need <= 0) {
    visit_(partial.price);
    return;
  }
  if (anchor_) {
    // If one job meets the need, any other choice of no less size could trade places with it.
    std::optional<int> smallest;
    for (; first_kind < stock_.kinds() && stock_.sizes[first_kind] >= partial.need; ++first_kind) {
      if (free_copies(first_kind) > 0) smallest = first_kind;
      --steps_left_;
    }
    if (smallest) {
      extend_with(*smallest, partial);
      partial.room = std::min(partial.room, stock_.sizes[*smallest] - 1);
    }
  }
  if (partial.room < partial.need) return;
  for (int kind = first_kind; kind < stock_.kinds() && --steps_left_ > 0; ++kind) {
    if (least_price(kind, partial) > dearest_) return;
    extend_with(kind, partial);
  }
}

void PatternFinder::extend_packing(int first_kind, Partial partial) {
  const auto fitting = std::ranges::lower_bound(stock_.sizes, partial.room, std::greater());
  for (int kind = std::max<int>(first_kind, fitting - stock_.sizes.begin());
       kind < stock_.kinds() && --steps_left_ > 0; ++kind) {
    if (least_price(kind, partial) > dearest_) return;
    if (free_copies(kind) == 0) continue;
    extend_with(kind, partial);
    // This job fits, so any choice of smaller ones with no more size could trade places with it.
    if (anchor_) partial.need = std::max(partial.need, stock_.sizes[kind] + 1);
    if (partial.need > partial.room) return;
  }
  if (partial.need <= 0 && partial.price <= dearest_) visit_(partial.price);
}

void PatternFinder::extend(int first_kind, Partial partial) {
  if (target_.covering()) {
    extend_cover(first_kind, partial);
  } else {
    extend_packing(first_kind, partial);
  }
}

void PatternFinder::extend_with(int kind, Partial partial) {
  for (int copies = useful_copies(kind, partial); copies > 0; --copies, --steps_left_) {
    const Partial next = with(partial, kind, copies);
    if (least_price(kind + 1, next) > dearest_) continue;
    pattern_.insert(pattern_.end(), copies, kind);
    extend(kind + 1, next);
    pattern_.resize(pattern_.size() - copies);
  }
}

PatternFinder::Cheapest PatternFinder::cheapest(Price limit, Budget& budget) {
  constexpr std::int64_t steps_a_kind = 100'000;
  const Partial empty = target_.covering()
                            ? Partial{target_.load, std::numeric_limits<Size>::max(), 0}
                            : Partial{0, target_.load, 0};
  Cheapest result{.floor = limit};
  anchor_.reset();
  pattern_.clear();
  for (int kind = 0; kind < stock_.kinds(); ++kind) {
    Price least = limit;
    for (int copies = useful_copies(kind, empty); copies > 0; --copies) {
      least = std::min(least, least_price(kind + 1, with(empty, kind, copies)));
    }
    if (least == limit) continue;

    PricedPattern best{limit, {}};
    visit_ = [&](Price price) {
      best = {price, pattern_};
      dearest_ = price > least ? price - 1 : below_every_price;
    };
    dearest_ = table_.exact() ? least : limit - 1;
    const std::int64_t steps = budget.stop().requested() ? 0 : steps_a_kind;
    steps_left_ = steps;
    extend_with(kind, empty);
    budget.spend(work_a_step * (steps - steps_left_));
    result.floor = std::min(result.floor, steps_left_ > 0 ? best.price : least);
    if (best.price < limit) result.patterns.push_back(std::move(best.pattern));
  }
  return result;
}

Completions PatternFinder::completions(int anchor, Window window, Price dearest, Budget& budget) {
  constexpr std::int64_t most_steps = 2'000'000;
  std::vector<PricedPattern> found;
  visit_ = [&](Price price) {
    steps_left_ -= 10 + std::ssize(pattern_);
    if (has_better_trade()) return;
    found.push_back({price, pattern_});
    steps_left_ -= 100;
  };
  anchor_ = anchor;
  pattern_ = {anchor};
  dearest_ = dearest;
  steps_left_ = most_steps;
  const Partial alone = with({window.least, window.most, 0}, anchor, 1);
  if (alone.room >= 0 && least_price(0, alone) <= dearest) extend(0, alone);
  budget.spend(work_a_step * (most_steps - steps_left_));
  std::sort(found.begin(), found.end());
  return {std::move(found), steps_left_ > 0};
}

}  // namespace fairgrid::identical
