// For the makespan, the counts and the patterns change their signs, so that both LPs maximise.
#include "algorithms/identical/auto/pattern_lp.hpp"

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
  // Any job can stand in for the largest, so this pattern alone packs them all.
  if (!target_.covering()) add({0});
}

bool PatternLp::add(const Pattern& pattern) {
  if (target_ != finder_.target()) follow_changes();
  const auto [kept, is_new] = known_.insert(pattern);
  if (!is_new) return false;
  const auto sign = static_cast<double>(target_.sign());
  std::vector<Term> terms;
  for (const int kind : pattern) {
    if (terms.empty() || terms.back().index != kind) terms.push_back({kind, 0});
    terms.back().coefficient += sign;
  }
  program_.add_column({.cost = sign}, terms);
  columns_.push_back(&*kept);
  return true;
}

void PatternLp::follow_changes() {
  for (int kind = 0; kind < stock_.kinds(); ++kind) {
    if (limits_[kind] == stock_.counts[kind]) continue;
    limits_[kind] = stock_.counts[kind];
    program_.set_constraint_range(kind, -unbounded,
                                  static_cast<double>(target_.sign() * limits_[kind]));
  }
  if (target_ == finder_.target()) return;
  target_ = finder_.target();
  for (int column = 0; column < patterns(); ++column) {
    const bool usable = target_.met_by(stock_.load(*columns_[column]));
    program_.set_variable_range(stock_.kinds() - 1 + column, 0, usable ? unbounded : 0);
  }
}

std::vector<Price> PatternLp::rounded_duals() const {
  std::vector<Price> prices;
  for (const double dual : program_.duals()) {
    const auto amount = dual > 0 ? static_cast<Price>(std::min(dual, 1.0) * full_price) : 0;
    prices.push_back(target_.sign() * amount);
  }
  return prices;
}

std::optional<PatternLp::Prices> PatternLp::solve(int machines, Until until, Budget& budget) {
  constexpr double tolerance = 1e-6;
  follow_changes();
  const Price worthwhile = target_.sign() * full_price - full_price / 1'000'000;
  const double enough = static_cast<double>(target_.sign() * machines) - tolerance;
  while (true) {
    const SolveStatus status = program_.solve();
    solved_columns_ = status == SolveStatus::optimal ? patterns() : 0;
    const std::int64_t work_a_pivot = 1000 + 30 * stock_.kinds() + 3 * patterns();
    budget.spend((program_.iterations() + 25) * work_a_pivot);
    if (status != SolveStatus::optimal) return std::nullopt;
    if (until == Until::feasible && program_.objective() >= enough) return std::nullopt;

    finder_.set_prices(rounded_duals(), budget);
    const auto [floor, cheap] = finder_.cheapest(worthwhile, budget);
    const Prices prices{finder_.stock_price(), floor};
    if (prices.rule_out(machines)) return prices;
    bool grew = false;
    for (const Pattern& pattern : cheap) grew = add(pattern) || grew;
    if (!grew || !budget.spend(work_a_pivot * std::ssize(cheap) / 4)) return prices;
  }
}

std::vector<PatternLp::Use> PatternLp::uses() const {
  std::vector<Use> uses;
  const auto amounts = program_.values().subspan(stock_.kinds() - 1);
  for (int column = 0; column < solved_columns_; ++column) {
    if (amounts[column] > 1e-6) uses.push_back({amounts[column], columns_[column]});
  }
  std::ranges::stable_sort(uses, std::greater(), &Use::amount);
  return uses;
}

}  // namespace fairgrid::identical
