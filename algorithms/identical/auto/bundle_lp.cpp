// For the makespan, the counts and the patterns change their signs, so that both LPs maximise.
#include "algorithms/identical/auto/bundle_lp.hpp"

#include <utility>

namespace fairgrid::identical {
namespace {

constexpr double least_amount = 1e-6;
/// A hard instance's LP can pass its machines by only 10^-5, so both are near Clp's tolerance.
constexpr double least_gain = 1.5e-7;
constexpr Price price_noise = 16;

LinearModel row_for_each_kind(const Stock& jobs, double sign) {
  LinearModel model{.sense = Sense::maximise};
  for (const int count : jobs.counts) model.add_constraint({.highest = sign * count});
  return model;
}

}  // namespace

BundleLp::BundleLp(const Stock& jobs, std::vector<Pattern> patterns, int machines,
                   BundlePricer& pricer, Stop stop)
    : pricer_(&pricer),
      machines_(machines),
      bundles_(jobs),
      program_(row_for_each_kind(jobs, sign()), stop) {
  for (int kind = 0; kind < jobs.kinds(); ++kind) {
    row_of_kind_.push_back(kind);
    centre_.push_back(static_cast<double>(jobs.sizes[kind]) /
                      static_cast<double>(pricer.target().load));
  }
  add_columns(std::move(patterns));
  for (int kind = 0; kind < jobs.kinds(); ++kind) add_lone_column(kind);
}

std::vector<Term> BundleLp::terms_of(const Pattern& pattern) const {
  std::vector<Term> terms;
  for (const int kind : pattern) {
    const auto known = std::ranges::find(terms, row_of_kind_[kind], &Term::index);
    (known == terms.end() ? terms.emplace_back(row_of_kind_[kind]) : *known).coefficient += sign();
  }
  for (const int cut : bundles_.cuts_of(pattern)) terms.push_back({row_of_cut_[cut], 1});
  return terms;
}

void BundleLp::add_columns(std::vector<Pattern> patterns) {
  std::vector<std::vector<Term>> terms;
  for (Pattern& pattern : patterns) {
    terms.push_back(terms_of(pattern));
    columns_.push_back(std::move(pattern));
  }
  program_.add_columns({.cost = sign()}, terms);
}

void BundleLp::add_lone_column(int kind) {
  if (pricer_->target().met_by(bundles_.stock.sizes[kind])) add_columns({{kind}});
}

void BundleLp::close_forbidden_columns() {
  for (int column = 0; column < std::ssize(columns_); ++column) {
    if (bundles_.allow(columns_[column])) continue;
    columns_[column].clear();
    program_.set_variable_range(column, 0, 0);
  }
}

/// Every pivot pays for every column.
void BundleLp::remove_idle_columns() {
  const int kept = 200 + 3 * rows();
  const auto columns = static_cast<int>(columns_.size());
  if (columns < kept + kept / 2) return;
  const std::vector<int> removed = program_.remove_idle_columns(0, columns - kept);
  std::vector<Pattern> left;
  // Lone bundles come back, since they keep a packing feasible.
  std::vector<Pattern> lone;
  for (int column = 0; column < columns; ++column) {
    if (!std::ranges::binary_search(removed, column)) {
      left.push_back(std::move(columns_[column]));
    } else if (columns_[column].size() == 1) {
      lone.push_back(std::move(columns_[column]));
    }
  }
  columns_ = std::move(left);
  add_columns(std::move(lone));
}

void BundleLp::merge(int one, int other) {
  const int merged = bundles_.merge(one, other);
  row_of_kind_.push_back(rows() - 1);
  centre_.push_back(centre_[row_of_kind_[one]] + centre_[row_of_kind_[other]]);
  program_.add_constraints(std::array{LinearModel::Constraint{.highest = sign()}});
  for (const int kind : {one, other}) {
    program_.set_constraint_range(row_of_kind_[kind], -unbounded,
                                  sign() * bundles_.stock.counts[kind]);
  }
  std::vector<Pattern> joined;
  for (const Pattern& column : columns_) {
    const auto first = std::ranges::find(column, one);
    if (first == column.end()) continue;
    Pattern pattern = column;
    pattern[first - column.begin()] = merged;
    const auto second = std::ranges::find(pattern, other);
    if (second == pattern.end()) continue;
    pattern.erase(second);
    joined.push_back(std::move(pattern));
  }
  close_forbidden_columns();
  add_columns(std::move(joined));
  add_lone_column(merged);
}

void BundleLp::separate(int one, int other) {
  bundles_.separate(one, other);
  close_forbidden_columns();
}

void BundleLp::remove_slack_cuts() {
  std::vector<double> sums(bundles_.cuts);
  for (const auto [amount, pattern] : uses()) {
    for (const int cut : bundles_.cuts_of(*pattern)) sums[cut] += amount;
  }
  std::vector<int> removed;
  for (int cut = bundles_.cuts - 1; cut >= 0; --cut) {
    if (sums[cut] > 0.99) continue;
    const int row = row_of_cut_[cut];
    removed.push_back(row);
    bundles_.remove_cut(cut);
    row_of_cut_.erase(row_of_cut_.begin() + cut);
    centre_.erase(centre_.begin() + row);
    for (std::vector<int>* rows : {&row_of_kind_, &row_of_cut_}) {
      for (int& later : *rows) later -= later > row ? 1 : 0;
    }
  }
  if (!removed.empty()) program_.remove_constraints(removed);
}

void BundleLp::add_cuts(std::span<const Triple> cuts) {
  remove_slack_cuts();
  std::vector<LinearModel::Constraint> constraints;
  for (const Triple& cut : cuts) {
    row_of_cut_.push_back(rows());
    centre_.push_back(0);
    bundles_.add_cut(cut);
    constraints.push_back({.highest = 1});
    for (int column = 0; column < std::ssize(columns_); ++column) {
      const auto is_in_cut = [&](int kind) { return std::ranges::count(cut, kind) > 0; };
      if (std::ranges::count_if(columns_[column], is_in_cut) >= 2)
        constraints.back().terms.push_back({column, 1});
    }
  }
  program_.add_constraints(constraints);
}

ColumnGeneration::MasterState BundleLp::solve_master(Budget& budget) {
  const SolveStatus status = program_.solve();
  is_stuck_ = std::exchange(has_new_columns_, false) && program_.iterations() == 0;
  budget.spend((program_.iterations() + 25) * (1500 + 50 * rows() + 5 * std::ssize(columns_)));
  has_failed_ = status != SolveStatus::optimal;
  if (has_failed_) return MasterState::failed;
  remove_idle_columns();
  return program_.objective() >= sign() * machines_ - least_amount ? MasterState::settled
                                                                   : MasterState::open;
}

ColumnGeneration::PricerNews BundleLp::price(double centre_weight, Budget& budget) {
  const std::span<const double> duals = program_.duals();
  // Under cuts a dual can pass 1, which the table's range has no room for.
  const double scale =
      full_price / std::max({1.0, std::ranges::max(duals), std::ranges::max(centre_)});
  const auto mixed = [&](int row) {
    const double share = centre_weight * centre_[row] + (1 - centre_weight) * duals[row];
    return share > 0 ? std::min(static_cast<Price>(share * scale), full_price) : 0;
  };
  const Size direction = pricer_->target().sign();
  BundlePrices prices;
  for (const int row : row_of_kind_) prices.of_kind.push_back(direction * mixed(row));
  for (const int row : row_of_cut_) prices.of_cut.push_back(mixed(row));
  auto [totals, cheap] = pricer_->cheapest(
      bundles_, prices, direction * static_cast<Price>(scale) - price_noise, budget);
  if (totals.rule_out(machines_)) return PricerNews::refutation;

  const auto unit = static_cast<double>(std::max<Price>(std::abs(totals.floor), 1));
  const double proven = static_cast<double>(totals.stock) / unit;
  if (totals.floor != 0 && proven < centre_machines_.value_or(unbounded)) {
    centre_machines_ = proven;
    for (int kind = 0; kind < bundles_.stock.kinds(); ++kind)
      centre_[row_of_kind_[kind]] = static_cast<double>(std::abs(prices.of_kind[kind])) / unit;
    for (int cut = 0; cut < bundles_.cuts; ++cut)
      centre_[row_of_cut_[cut]] = static_cast<double>(prices.of_cut[cut]) / unit;
  }
  for (Pattern& pattern : cheap) {
    double gain = sign();
    for (const auto [row, coefficient] : terms_of(pattern)) gain -= coefficient * duals[row];
    if (gain > least_gain && !is_stuck_) waiting_.push_back(std::move(pattern));
  }
  return waiting_.empty() ? PricerNews::none : PricerNews::columns;
}

bool BundleLp::admit_columns(Budget& budget) {
  budget.spend(500 * std::ssize(waiting_));
  add_columns(std::exchange(waiting_, {}));
  has_new_columns_ = true;
  return !budget.exhausted();
}

std::vector<PatternLp::Use> BundleLp::uses() const {
  std::vector<PatternLp::Use> uses;
  for (std::size_t column = 0; column < columns_.size(); ++column) {
    const double amount = program_.values()[column];
    if (amount > least_amount && !columns_[column].empty())
      uses.push_back({amount, &columns_[column]});
  }
  return uses;
}

}  // namespace fairgrid::identical
