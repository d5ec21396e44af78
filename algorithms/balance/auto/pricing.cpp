#include "algorithms/balance/auto/pricing.hpp"

namespace fairgrid::balance {
namespace {

constexpr Size most_layers = 24;
constexpr Size resource_cells = 255;
constexpr Size lane_count = 8;

/// Whole blocks of lanes, so that the compiler makes vector code of it.
void take_better(Profit* __restrict cells, const Profit* __restrict without,
                 const Profit* __restrict with, Profit profit, Size blocks) {
  for (Size at = 0; at < blocks * lane_count; ++at)
    cells[at] = std::max(without[at], with[at] + profit);
}

bool is_reached(Profit profit) { return profit > no_pattern / 2; }

}  // namespace

void Pricer::fill_work_table(std::span<const Size> least, std::span<const Size> most,
                             std::int64_t cells) {
  const auto offers = std::ssize(offers_);
  const Size job_limit = most[count_dimension];
  const bool counts_jobs =
      job_limit < most_layers &&
      (least[count_dimension] > 0 ||
       (job_limit < model_->size() &&
        model_->smallest_sum(work_dimension, job_limit + 1) <= most[work_dimension]));
  layers_ = counts_jobs ? job_limit + 1 : 1;
  unit_ = most[work_dimension] / std::max<Size>(32, cells / (offers + 1) / layers_) + 1;
  const Size top = most[work_dimension] / unit_;
  width_ = top + lane_count;
  table_.resize((offers + 1) * layers_ * width_);
  const auto row = [&](Size offer, Size jobs) {
    return &table_[(offer * layers_ + jobs) * width_];
  };

  const Size lost = std::min(job_limit, offers) * (unit_ - 1);
  const Size bottom = (std::max<Size>(0, least[work_dimension] - lost) + unit_ - 1) / unit_;
  std::fill_n(row(offers, 0), layers_ * width_, no_pattern);
  for (Size jobs = counts_jobs ? least[count_dimension] : 0; jobs < layers_ && bottom <= top;
       ++jobs)
    std::fill(row(offers, jobs) + bottom, row(offers, jobs) + top + 1, 0);
  for (Size offer = offers - 1; offer >= 0; --offer) {
    const auto [item, profit] = offers_[offer];
    const Size work = model_->work(item) / unit_;
    for (Size jobs = 0; jobs < layers_; ++jobs) {
      const Size more = counts_jobs ? jobs + model_->needs[item][count_dimension] : 0;
      const Size blocks = more < layers_ ? (top - work) / lane_count + 1 : 0;
      if (blocks > 0)
        take_better(row(offer, jobs), row(offer + 1, jobs), row(offer + 1, more) + work, profit,
                    blocks);
      std::copy(row(offer + 1, jobs) + blocks * lane_count, row(offer + 1, jobs) + width_,
                row(offer, jobs) + blocks * lane_count);
    }
  }
}

void Pricer::fill_resource_tables(std::span<const Size> most) {
  resources_.resize(model_->dimensions - 2);
  std::vector<KnapsackTable<Profit>::Item> items(offers_.size());
  for (int dimension = 2; dimension < model_->dimensions; ++dimension) {
    ResourceTable& resource = resources_[dimension - 2];
    resource.dimension = dimension;
    resource.unit = most[dimension] / resource_cells + 1;
    std::ranges::transform(offers_, items.rbegin(), [&](const Offer& offer) {
      return KnapsackTable<Profit>::Item{model_->needs[offer.item][dimension] / resource.unit,
                                         std::max(offer.profit, 0)};
    });
    resource.table.fill_within(items, most[dimension] / resource.unit);
  }
}

Profit Pricer::most_from(std::size_t next, Size work, Size jobs) const {
  return table_[(next * layers_ + (layers_ > 1 ? jobs : 0)) * width_ + work];
}

Profit Pricer::most_by_resources(std::size_t next) const {
  Profit most = profit_range;
  for (const auto& [dimension, unit, table] : resources_)
    most = std::min(most, table.best(offers_.size() - next, pattern_->room(dimension) / unit));
  return most;
}

/// Of taking an offer and passing it, the one with the higher bound comes first.
void Pricer::search(std::size_t next, Size work, Profit profit) {
  if (profit > best_profit_ && pattern_->is_full_enough()) {
    best_profit_ = profit;
    best_ = pattern_->items();
  }
  const Size jobs = pattern_->sum(count_dimension);
  for (; next < offers_.size() && --nodes_left_ > 0; ++next) {
    const Profit most = most_from(next, work, jobs);
    if (!is_reached(most) || profit + most <= best_profit_) return;
    const auto [item, gain] = offers_[next];
    if (is_spent_[item] || !pattern_->can_take(item)) continue;
    if (profit + most_by_resources(next) <= best_profit_) return;
    const Size more_work = work + model_->work(item) / unit_;
    const Profit with =
        gain + most_from(next + 1, more_work, jobs + model_->needs[item][count_dimension]);
    const bool passes_first = with < most && resources_.empty();
    if (passes_first) search(next + 1, work, profit);
    if (is_reached(with) && profit + with > best_profit_) {
      pattern_->take(item);
      search(next + 1, more_work, profit + gain);
      pattern_->drop();
    }
    if (passes_first) return;
  }
}

Pricer::Result Pricer::price(const Model& model, const Limits& limits, int machine,
                             std::vector<Offer> offers, int wanted, std::int64_t effort,
                             Budget& budget) {
  model_ = &model;
  pattern_.emplace(model, limits, machine);
  offers_ = std::move(offers);
  const bool has_floor = std::ranges::max(limits.least[machine]) > 0;
  std::erase_if(offers_, [&](const Offer& offer) {
    return !pattern_->can_take(offer.item) || (!has_floor && offer.profit <= 0);
  });
  std::ranges::sort(offers_, {},
                    [](const Offer& offer) { return std::pair(-offer.profit, offer.item); });
  fill_work_table(limits.least[machine], limits.most[machine], effort);
  fill_resource_tables(limits.most[machine]);
  budget.spend(std::ssize(table_) / 2 + std::ssize(offers_) * (60 + 60 * std::ssize(resources_)));

  is_spent_.assign(model.size(), false);
  Result result;
  for (int found = 0; found < wanted; ++found) {
    best_profit_ = no_pattern;
    const std::int64_t nodes = nodes_left_ =
        found == 0 ? effort / 4 : effort / 16 / wanted + model.size();
    search(0, 0, 0);
    budget.spend((nodes - nodes_left_) * (6 + 2 * model.dimensions));
    if (found == 0) {
      result.is_exact = nodes_left_ > 0;
      result.most =
          result.is_exact ? best_profit_ : std::min(most_from(0, 0, 0), most_by_resources(0));
    }
    if (best_profit_ == no_pattern) break;
    for (const int item : best_) is_spent_[item] = true;
    std::ranges::sort(result.patterns.emplace_back(best_));
  }
  return result;
}

}  // namespace fairgrid::balance
