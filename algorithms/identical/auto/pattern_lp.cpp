// For the makespan, the counts and the patterns change their signs, so that both LPs maximise.
#include "algorithms/identical/auto/pattern_lp.hpp"

#include <utility>

namespace fairgrid::identical {
namespace {

/// A row for each kind, and columns through which a job stands in for its neighbour in size. They
/// keep the prices in the order of the sizes, which saves most rounds of pricing.
LinearModel stand_in_model(const Stock& stock, double sign) {
  LinearModel model{.sense = Sense::maximise};
  for (const int count : stock.counts) model.add_constraint({.highest = sign * count});
  for (int kind = 0; kind + 1 < stock.kinds(); ++kind) {
    const int variable = model.add_variable({});
    model.constraints[kind].terms.push_back({variable, 1});
    model.constraints[kind + 1].terms.push_back({variable, -1});
  }
  return model;
}

}  // namespace

PatternLp::PatternLp(const Stock& stock, PatternFinder& finder, Stop stop)
    : stock_(stock),
      finder_(finder),
      target_(finder.target()),
      program_(stand_in_model(stock, static_cast<double>(target_.sign())), stop),
      limits_(stock.counts) {
  reset_centre();
  // Any job can stand in for the largest, so this pattern alone packs them all.
  if (!target_.covering()) add({0});
}

bool PatternLp::add(const Pattern& pattern) {
  if (target_ != finder_.target()) follow_changes();
  const auto [kept, is_new] = known_.insert(pattern);
  if (!is_new) return false;
  const auto sign = static_cast<double>(target_.sign());
  std::vector<Term>& terms = waiting_.emplace_back();
  for (const int kind : pattern) {
    if (terms.empty() || terms.back().index != kind) terms.push_back({kind, 0});
    terms.back().coefficient += sign;
  }
  columns_.push_back(&*kept);
  return true;
}

void PatternLp::follow_changes() {
  program_.add_columns({.cost = static_cast<double>(target_.sign())}, waiting_);
  waiting_.clear();
  for (int kind = 0; kind < stock_.kinds(); ++kind) {
    if (limits_[kind] == stock_.counts[kind]) continue;
    limits_[kind] = stock_.counts[kind];
    program_.set_constraint_range(kind, -unbounded,
                                  static_cast<double>(target_.sign() * limits_[kind]));
  }
  if (target_ == finder_.target()) return;
  target_ = finder_.target();
  reset_centre();
  for (int column = 0; column < patterns(); ++column) {
    const bool usable = target_.met_by(stock_.load(*columns_[column]));
    program_.set_variable_range(stock_.kinds() - 1 + column, 0, usable ? unbounded : 0);
  }
}

/// Every pivot pays for every column. The first stays, since it keeps a packing feasible.
void PatternLp::remove_idle_patterns() {
  const int kept = 200 + 2 * stock_.kinds();
  if (patterns() < kept + kept / 2) return;
  const int first = stock_.kinds() - 1;
  for (const int variable : program_.remove_idle_columns(first + 1, patterns() - kept)) {
    known_.erase(known_.find(*std::exchange(columns_[variable - first], nullptr)));
  }
  std::erase(columns_, nullptr);
}

/// Prices in proportion to the sizes prove what the mean load does.
void PatternLp::reset_centre() {
  centre_.clear();
  for (const Size size : stock_.sizes) {
    centre_.push_back(std::min(1.0, static_cast<double>(size) / static_cast<double>(target_.load)));
  }
}

ColumnGeneration::PricerNews PatternLp::price(double centre_weight, Budget& budget) {
  const Price worthwhile = target_.sign() * full_price - full_price / 1'000'000;
  const std::span<const double> duals = program_.duals();
  std::vector<Price> mixed;
  for (int kind = 0; kind < stock_.kinds(); ++kind) {
    const double dual = duals[kind] > 0 ? std::min(duals[kind], 1.0) : 0;
    const double share = std::min(centre_weight * centre_[kind] + (1 - centre_weight) * dual, 1.0);
    mixed.push_back(target_.sign() * static_cast<Price>(share * full_price));
  }
  finder_.set_prices(std::move(mixed), budget);
  const auto [floor, cheap] = finder_.cheapest(worthwhile, budget);
  totals_ = {finder_.stock_price(), floor};
  for (const Pattern& pattern : cheap) add(pattern);
  if (floor != 0) move_centre(*totals_);
  if (totals_->rule_out(machines_)) return PricerNews::refutation;
  return waiting_.empty() ? PricerNews::none : PricerNews::columns;
}

void PatternLp::move_centre(PriceTotals totals) {
  const auto unit = static_cast<double>(totals.floor);
  const double machines = static_cast<double>(totals.stock) / unit;
  const double best = std::inner_product(centre_.begin(), centre_.end(), limits_.begin(), 0.0);
  if (target_.covering() ? machines < best : machines > best) {
    std::ranges::transform(finder_.prices(), centre_.begin(),
                           [&](Price price) { return static_cast<double>(price) / unit; });
  }
}

ColumnGeneration::MasterState PatternLp::solve_master(Budget& budget) {
  constexpr double tolerance = 1e-6;
  totals_.reset();
  follow_changes();
  const SolveStatus status = program_.solve();
  if (status == SolveStatus::optimal) remove_idle_patterns();
  solved_columns_ = status == SolveStatus::optimal ? patterns() : 0;
  const std::int64_t work_a_pivot = 1500 + 50 * stock_.kinds() + 5 * patterns();
  budget.spend((program_.iterations() + 25) * work_a_pivot);
  if (status != SolveStatus::optimal) return MasterState::failed;
  const double enough = static_cast<double>(target_.sign() * machines_) - tolerance;
  return until_ == Until::feasible && program_.objective() >= enough ? MasterState::settled
                                                                     : MasterState::open;
}

std::optional<PatternLp::PriceTotals> PatternLp::solve(int machines, Until until, Budget& budget) {
  machines_ = machines;
  until_ = until;
  generate_columns({0.9, 0.0}, budget);
  return totals_;
}

std::vector<PatternLp::Use> PatternLp::uses() const {
  std::vector<Use> uses;
  const auto amounts = program_.values().subspan(stock_.kinds() - 1);
  for (int column = 0; column < solved_columns_; ++column) {
    if (amounts[column] > 1e-6) uses.push_back({amounts[column], columns_[column]});
  }
  return uses;
}

}  // namespace fairgrid::identical
