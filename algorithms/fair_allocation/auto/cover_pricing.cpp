// Depth-first search under three Lagrangian bounds. Each prices one of the constraints, or both, at
// the LP's multipliers, and a table solves what is left.
#include "algorithms/fair_allocation/auto/cover_pricing.hpp"

#include <algorithm>
#include <bit>
#include <limits>

namespace fairgrid::fair_allocation {
namespace {

constexpr double no_cover = std::numeric_limits<double>::infinity();
/// Covers that save less are not looked for. The bounds' rounding errors are smaller too, as long
/// as neither a whole room nor a whole quota is priced above `dearest_constraint`.
constexpr double least_saving = 1e-6;
constexpr double dearest_constraint = 1e3;
constexpr int most_multiplier_steps = 10;
constexpr std::int64_t most_pricing_steps = 20'000;
/// A table has at most 2^8 cells in a row, and one for rounding up.
constexpr int table_bits = 8;

int shift_for(Units largest) {
  return std::max(
      0, static_cast<int>(std::bit_width(static_cast<std::uint64_t>(largest))) - table_bits);
}

Units cells_covering(Units amount, int shift) { return ((amount - 1) >> shift) + 1; }

}  // namespace

CoverPricing::Fractional CoverPricing::fill_fractionally(double work_price, Units missing) {
  by_ratio_.clear();
  for (int index = 0; index < std::ssize(jobs_); ++index) {
    const PricedJob& job = jobs_[index];
    by_ratio_.emplace_back(
        (job.price + work_price * static_cast<double>(job.work)) / static_cast<double>(job.benefit),
        index);
  }
  std::ranges::make_heap(by_ratio_, std::greater{});
  work_ += 15 * std::ssize(jobs_);
  Fractional filled;
  for (; missing > 0 && !by_ratio_.empty(); by_ratio_.pop_back()) {
    std::ranges::pop_heap(by_ratio_, std::greater{});
    const PricedJob& job = jobs_[by_ratio_.back().second];
    const double share =
        std::min(1.0, static_cast<double>(missing) / static_cast<double>(job.benefit));
    filled = {filled.cost + share * job.price, filled.work + share * static_cast<double>(job.work),
              by_ratio_.back().first};
    missing -= job.benefit;
  }
  return filled;
}

/// The LP's value is concave in the price of work. Each step goes to where two tangents meet.
void CoverPricing::choose_multipliers(Units missing, Units room) {
  const auto limit = static_cast<double>(room);
  const double dearest = dearest_constraint / std::max(1.0, limit);
  work_price_ = 0;
  Fractional heavy = fill_fractionally(0, missing);
  Fractional latest = heavy;
  if (heavy.work > limit) {
    work_price_ = dearest;
    Fractional light = latest = fill_fractionally(dearest, missing);
    for (int step = 0; step < most_multiplier_steps && light.work <= limit; ++step) {
      const double crossing =
          std::clamp((light.cost - heavy.cost) / (heavy.work - light.work), 0.0, dearest);
      if (crossing == work_price_) break;
      work_price_ = crossing;
      latest = fill_fractionally(crossing, missing);
      (latest.work > limit ? heavy : light) = latest;
    }
  }
  benefit_price_ =
      std::min(latest.benefit_price, dearest_constraint / static_cast<double>(missing));
}

/// Work is rounded down to cells and benefit up, which can only make a cover look cheaper.
void CoverPricing::tabulate(Units missing, Units room) {
  benefit_shift_ = shift_for(missing);
  work_shift_ = shift_for(room);
  const auto items = [&](auto item_of) -> const auto& {
    items_.resize(jobs_.size());
    std::transform(jobs_.rbegin(), jobs_.rend(), items_.begin(), item_of);
    return items_;
  };
  const auto worth = [&](const PricedJob& job) {
    return benefit_price_ * static_cast<double>(job.benefit);
  };
  const auto full_price = [&](const PricedJob& job) {
    return job.price + work_price_ * static_cast<double>(job.work);
  };
  using Item = KnapsackTable<double>::Item;
  const Units work_cells = room >> work_shift_;
  const Units benefit_cells = cells_covering(missing, benefit_shift_);
  reach_.fill_within(items([&](const PricedJob& job) {
                       return Item{job.work >> work_shift_, static_cast<double>(job.benefit)};
                     }),
                     work_cells);
  profit_.fill_within(items([&](const PricedJob& job) {
                        return Item{job.work >> work_shift_, worth(job) - job.price};
                      }),
                      work_cells);
  cost_.fill_reaching(items([&](const PricedJob& job) {
                        return Item{cells_covering(job.benefit, benefit_shift_), -full_price(job)};
                      }),
                      benefit_cells, -no_cover);
  free_profit_.assign(jobs_.size() + 1, 0);
  for (std::size_t index = jobs_.size(); index-- > 0;)
    free_profit_[index] =
        free_profit_[index + 1] + std::max(0.0, worth(jobs_[index]) - full_price(jobs_[index]));
  work_ += std::ssize(jobs_) * (2 * work_cells + benefit_cells + 3) / 2;
}

double CoverPricing::bound(std::size_t next, Units missing, Units room) const {
  if (room < 0) return no_cover;
  if (missing <= 0) return 0;
  const std::size_t jobs = jobs_.size() - next;
  if (reach_.best(jobs, room >> work_shift_) < static_cast<double>(missing)) return no_cover;
  const double demand = benefit_price_ * static_cast<double>(missing);
  const double supply = work_price_ * static_cast<double>(room);
  return std::max({0.0, demand - profit_.best(jobs, room >> work_shift_),
                   demand - supply - free_profit_[next],
                   -cost_.best(jobs, cells_covering(missing, benefit_shift_)) - supply});
}

void CoverPricing::search(std::size_t next, Units missing, Units room, double cost) {
  if (missing <= 0) {
    best_cost_ = cost;
    best_ = taken_;
    return;
  }
  if (++steps_ > most_pricing_steps) return;
  const PricedJob& job = jobs_[next];
  const double with = cost + job.price + bound(next + 1, missing - job.benefit, room - job.work);
  // To leave out a job is to leave out the rest of its kind.
  const double without = cost + bound(next_kind_[next], missing, room);
  for (const bool take : {with <= without, with > without}) {
    if ((take ? with : without) >= best_cost_ - least_saving) return;
    if (take) {
      taken_.push_back(job.kind);
      search(next + 1, missing - job.benefit, room - job.work, cost + job.price);
      taken_.pop_back();
    } else {
      search(next_kind_[next], missing, room, cost);
    }
  }
}

CheapestCover CoverPricing::solve(std::span<const PricedJob> jobs, Units missing, Units room,
                                  Budget& budget) {
  jobs_.assign(jobs.begin(), jobs.end());
  std::ranges::sort(jobs_, {},
                    [](const PricedJob& job) { return std::pair(-job.benefit, job.kind); });
  next_kind_.resize(jobs_.size());
  for (std::size_t end = jobs_.size(); end > 0; --end) {
    const bool repeats = end < jobs_.size() && jobs_[end].kind == jobs_[end - 1].kind;
    next_kind_[end - 1] = repeats ? next_kind_[end] : end;
  }
  work_ = 500 + 30 * std::ssize(jobs_);
  choose_multipliers(missing, room);
  tabulate(missing, room);
  best_.clear();
  best_cost_ = no_cover;
  steps_ = 0;
  const double at_root = bound(0, missing, room);
  if (at_root < no_cover) search(0, missing, room, 0);
  budget.spend(work_ + 15 * steps_);
  return {(steps_ > most_pricing_steps ? at_root : best_cost_) - 2 * least_saving, best_};
}

}  // namespace fairgrid::fair_allocation
