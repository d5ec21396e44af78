#include "algorithms/balance/auto/pricing.hpp"

#include <cmath>
#include <map>

namespace fairgrid::balance {
namespace {

constexpr Size most_layers = 24;
constexpr Size most_cells = 1 << 22;
constexpr Size resource_cells = 255;
constexpr Size lane_count = 8;
/// Both are far above the rounding of bulks and rates, so the bounds on those hold.
constexpr double least_bulk = 1e-6;
constexpr double float_margin = 1 + 1e-6;

/// Whole blocks of lanes, so that the compiler makes vector code of it.
void take_better(Profit* __restrict cells, const Profit* __restrict without,
                 const Profit* __restrict with, Profit profit, Size blocks) {
  for (Size at = 0; at < blocks * lane_count; ++at)
    cells[at] = std::max(without[at], with[at] + profit);
}

bool is_reached(Profit profit) { return profit > no_pattern / 2; }

}  // namespace

/// The least and the most for a machine's items in a schedule. With few moves, those differ little
/// from its residents.
std::pair<Size, Size> Pricer::lost_by_rounding(const Limits& limits, int machine) const {
  const Size most =
      std::min(limits.most[machine][count_dimension], std::ssize(offers_)) * (unit_ - 1);
  if (limits.moves >= std::ssize(offers_)) return {0, most};
  Size residents = 0;
  Size roaming = 0;
  for (const Offer& offer : offers_) {
    const int home = model_->home[offer.item];
    if (home == machine) residents += model_->work(offer.item) % unit_;
    if (home == no_machine) roaming += model_->work(offer.item) % unit_;
  }
  const Size moved = limits.moves * (unit_ - 1);
  return {std::max<Size>(0, residents - moved), std::min(most, residents + roaming + moved)};
}

void Pricer::fill_work_table(const Limits& limits, int machine, std::int64_t cells) {
  const std::span<const Size> least = limits.least[machine];
  const std::span<const Size> most = limits.most[machine];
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

  const auto [least_lost, lost] = lost_by_rounding(limits, machine);
  const Size roof = std::max<Size>(0, most[work_dimension] - least_lost) / unit_;
  const Size bottom = (std::max<Size>(0, least[work_dimension] - lost) + unit_ - 1) / unit_;
  std::fill_n(row(offers, 0), layers_ * width_, no_pattern);
  for (Size jobs = counts_jobs ? least[count_dimension] : 0; jobs < layers_ && bottom <= roof;
       ++jobs)
    std::fill(row(offers, jobs) + bottom, row(offers, jobs) + roof + 1, 0);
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

void Pricer::measure_bulks(std::span<const Size> most) {
  bulk_left_ = model_->dimensions - 1;
  bulks_.assign(offers_.size(), least_bulk);
  for (std::size_t offer = 0; offer < offers_.size(); ++offer) {
    for (int dimension = 0; dimension < model_->dimensions; ++dimension) {
      if (dimension == count_dimension || most[dimension] == 0) continue;
      bulks_[offer] += static_cast<double>(model_->needs[offers_[offer].item][dimension]) /
                       static_cast<double>(most[dimension]);
    }
    bulk_left_ += least_bulk;
  }
}

Profit Pricer::most_with(int offer, Size work) const {
  const auto [item, profit] = offers_[offer];
  return profit + most_from(offer + 1, work + model_->work(item) / unit_,
                            pattern_->sum(count_dimension) + model_->needs[item][count_dimension]);
}

double Pricer::most_by_bulk(const Candidate& candidate) const {
  const double room = (bulk_left_ + least_bulk) * float_margin;
  const double first = std::max(0, offers_[candidate.offer].profit);
  return std::min({static_cast<double>(candidate.total), room * candidate.best_rate,
                   first * static_cast<double>(static_cast<Size>(room / candidate.least_bulk))});
}

/// Searches with the candidate in the pattern, among the later ones that still fit.
void Pricer::take(std::size_t at, std::size_t end, Size work, Profit profit) {
  const int offer = candidates_[at].offer;
  const auto [item, gain] = offers_[offer];
  const double bulk_before = std::exchange(bulk_left_, bulk_left_ - bulks_[offer]);
  pattern_->take(item);
  profit += gain;
  if (profit > best_profit_ && pattern_->is_full_enough()) {
    best_profit_ = profit;
    best_ = pattern_->items();
  }
  steps_left_ -= 6;
  if (profit + most_by_resources(offer + 1) > best_profit_ && pattern_->room(count_dimension) > 0) {
    const std::size_t begin = candidates_.size();
    steps_left_ -= static_cast<std::int64_t>(end - at);
    Candidate later{0, 0, 0, HUGE_VALF};
    while (--end > at) {
      const int next = candidates_[end].offer;
      if (bulks_[next] > bulk_left_ + least_bulk || !pattern_->can_take(offers_[next].item))
        continue;
      const Profit more = std::max(0, offers_[next].profit);
      later = {next, later.total + more,
               std::max(later.best_rate, static_cast<float>(more / bulks_[next])),
               std::min(later.least_bulk, static_cast<float>(bulks_[next]))};
      candidates_.push_back(later);
    }
    std::reverse(candidates_.begin() + begin, candidates_.end());
    search(begin, candidates_.size(), work + model_->work(item) / unit_, profit);
    candidates_.resize(begin);
  }
  pattern_->drop();
  bulk_left_ = bulk_before;
}

/// Of taking a candidate and passing it, the one with the higher bound comes first.
void Pricer::search(std::size_t at, std::size_t end, Size work, Profit profit) {
  for (; at < end && (steps_left_ -= 2) > 0; ++at) {
    const int offer = candidates_[at].offer;
    const Profit most = most_from(offer, work, pattern_->sum(count_dimension));
    if (!is_reached(most) || profit + most <= best_profit_ ||
        profit + most_by_bulk(candidates_[at]) <= best_profit_)
      return;
    const Profit with = most_with(offer, work);
    const bool passes_first = with < most && resources_.empty();
    if (passes_first) search(at + 1, end, work, profit);
    if (is_reached(with) && profit + with > best_profit_) take(at, end, work, profit);
    if (passes_first) return;
  }
}

/// Each offer in turn is the first of a pattern, the most promising one first.
Pricer::Result Pricer::price(const Model& model, const Limits& limits, int machine,
                             PricingRequest request, Budget& budget) {
  model_ = &model;
  pattern_.emplace(model, limits, machine);
  offers_ = std::move(request.offers);
  const bool has_floor = std::ranges::max(limits.least[machine]) > 0;
  std::erase_if(offers_, [&](const Offer& offer) {
    return !pattern_->can_take(offer.item) || (!has_floor && offer.profit <= 0);
  });
  std::ranges::sort(offers_, {},
                    [](const Offer& offer) { return std::pair(-offer.profit, offer.item); });
  fill_work_table(limits, machine, std::min(request.effort, most_cells));
  fill_resource_tables(limits.most[machine]);
  measure_bulks(limits.most[machine]);
  budget.spend(std::ssize(table_) / 2 + std::ssize(offers_) * (100 + 60 * std::ssize(resources_)));

  candidates_.clear();
  std::vector<std::pair<Profit, int>> firsts;
  for (int offer = 0; offer < std::ssize(offers_); ++offer) {
    candidates_.push_back({offer});
    firsts.emplace_back(std::min(most_with(offer, 0), most_by_resources(offer)), -offer);
  }
  std::ranges::sort(firsts, std::greater{});
  Result result{request.floor};
  std::multimap<Profit, std::vector<int>> found;
  Profit bar = request.floor;
  std::int64_t steps = request.effort / 2;
  for (const auto& [most, rank] : firsts) {
    if (!is_reached(most) || most <= bar) break;
    const std::int64_t allowed = steps_left_ = steps / std::min(request.most_patterns + 1, 16);
    best_profit_ = bar;
    if (allowed > 0) take(-rank, offers_.size(), 0, 0);
    steps -= allowed - steps_left_;
    budget.spend((allowed - steps_left_) * (4 + model.dimensions / 2));
    result.is_exact = result.is_exact && steps_left_ > 0;
    result.most = std::max(result.most, steps_left_ > 0 ? best_profit_ : most);
    if (best_profit_ == bar) continue;
    found.emplace(best_profit_, best_);
    if (std::ssize(found) > request.most_patterns) found.erase(found.begin());
    bar = std::max(bar, std::ssize(found) == request.most_patterns ? found.begin()->first : bar);
    bar = std::max(bar, best_profit_ - request.margin);
  }
  for (auto& [profit, items] : found)
    std::ranges::sort(result.patterns.emplace_back(std::move(items)));
  return result;
}

}  // namespace fairgrid::balance
