#include "algorithms/machine_covering/auto/pattern_lp.hpp"

namespace fairgrid::machine_covering {
namespace {

/// A row for each kind, and columns through which a job stands in for the next smaller one. They
/// keep the prices in the order of the sizes, which saves most rounds of pricing.
LinearModel stand_in_model(const Stock& stock) {
  LinearModel model{.sense = Sense::maximise};
  for (const int count : stock.counts) {
    model.add_constraint({.highest = static_cast<double>(count)});
  }
  for (int kind = 0; kind < stock.kinds(); ++kind) {
    const int variable = model.add_variable({});
    model.constraints[kind].terms.push_back({variable, 1});
    if (kind + 1 < stock.kinds()) model.constraints[kind + 1].terms.push_back({variable, -1});
  }
  return model;
}

}  // namespace

PatternLp::PatternLp(const Stock& stock, PatternFinder& finder, Stop stop)
    : stock_(stock),
      finder_(finder),
      program_(stand_in_model(stock), stop),
      limits_(stock.counts) {}

bool PatternLp::add(const Pattern& pattern) {
  const auto [kept, is_new] = known_.insert(pattern);
  if (!is_new) return false;
  std::vector<Term> terms;
  for (const int kind : pattern) {
    if (terms.empty() || terms.back().index != kind) terms.push_back({kind, 0});
    ++terms.back().coefficient;
  }
  program_.add_column({.cost = 1}, terms);
  columns_.push_back(&*kept);
  return true;
}

std::vector<Price> PatternLp::rounded_duals() const {
  std::vector<Price> prices;
  for (const double dual : program_.duals()) {
    prices.push_back(dual > 0 ? static_cast<Price>(std::min(dual, 1.0) * full_price) : 0);
  }
  return prices;
}

PatternLp::Prices PatternLp::solve(int machines, double enough, Budget& budget) {
  constexpr Price worthwhile = full_price - full_price / 1'000'000;
  for (int kind = 0; kind < stock_.kinds(); ++kind) {
    if (limits_[kind] == stock_.counts[kind]) continue;
    limits_[kind] = stock_.counts[kind];
    program_.set_constraint_range(kind, -unbounded, limits_[kind]);
  }
  while (true) {
    const SolveStatus status = program_.solve();
    solved_columns_ = status == SolveStatus::optimal ? patterns() : 0;
    const std::int64_t work_a_pivot = 2000 + 60 * stock_.kinds() + 6 * patterns();
    budget.spend((program_.iterations() + 25) * work_a_pivot);
    if (status != SolveStatus::optimal || program_.objective() >= enough) return {};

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
  const auto amounts = program_.values().subspan(stock_.kinds());
  for (int column = 0; column < solved_columns_; ++column) {
    if (amounts[column] > 1e-6) uses.push_back({amounts[column], columns_[column]});
  }
  std::ranges::stable_sort(uses, std::greater(), &Use::amount);
  return uses;
}

}  // namespace fairgrid::machine_covering
