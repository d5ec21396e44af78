// At any prices on the jobs, disjoint covers cost no more than all the jobs, so a node falls once
// the machines' cheapest covers do.
#include "algorithms/fair_allocation/auto/pattern_relaxation.hpp"

#include <algorithm>

namespace fairgrid::fair_allocation {
namespace {

/// Below these, a machine counts as served and a column as useless.
constexpr double served_tolerance = 1e-6;
constexpr double least_column_gain = 1e-5;
/// Disjoint covers for an orbit fill the LP much sooner than one at a time.
constexpr int most_covers_for_orbit = 5;
constexpr int columns_for_a_row = 8;

LinearModel rows_for(const Kinds& kinds) {
  LinearModel model{.sense = Sense::maximise};
  model.constraints.resize(kinds.count() + kinds.machines(), {.highest = 0});
  return model;
}

/// Whether the machine may take the pattern for its whole orbit, and meets its quota with it.
bool suits(const Node& node, int machine, const Pattern& pattern, int required_jobs) {
  if (node.followers(machine) == 0) return false;
  Units benefit = 0;
  for (const auto [kind, copies] : pattern.entries) {
    if (copies > node.most(machine, kind)) return false;
    required_jobs -= std::min(copies, node.least(machine, kind));
    benefit += copies * node.quotas().benefits[node.kinds().pair(machine, kind)];
  }
  return required_jobs == 0 && benefit >= node.quotas().quotas[machine];
}

std::vector<int> count_required(const Node& node) {
  std::vector<int> required(node.kinds().machines());
  for (int machine = 0; machine < std::ssize(required); ++machine) {
    for (int kind = 0; kind < node.kinds().count(); ++kind)
      required[machine] += node.least(machine, kind);
  }
  return required;
}

/// Each kind's largest share of a quota.
std::vector<double> quota_shares(const Node& node) {
  std::vector<double> shares(node.kinds().count());
  for (int machine = 0; machine < node.kinds().machines(); ++machine) {
    const auto quota = static_cast<double>(node.quotas().quotas[machine]);
    for (int kind = 0; kind < std::ssize(shares); ++kind) {
      shares[kind] =
          std::max(shares[kind], static_cast<double>(node.benefit(machine, kind)) / quota);
    }
  }
  return shares;
}

}  // namespace

PatternRelaxation::PatternRelaxation(const Kinds& kinds, Stop stop)
    : kinds_(kinds), program_(rows_for(kinds), stop), on_offer_(kinds.count()) {}

void PatternRelaxation::restrict_to(const Node& node) {
  for (int kind = 0; kind < kinds_.count(); ++kind) {
    int supply = node.left(kind);
    on_offer_[kind] = false;
    for (int machine = 0; machine < kinds_.machines(); ++machine) {
      if (node.missing(machine) > 0) supply += node.least(machine, kind);
      if (node.open(machine, kind) > 0) on_offer_[kind] = true;
    }
    // A row that cannot bind gets no price.
    program_.set_constraint_range(kind, -unbounded, on_offer_[kind] ? supply : supply + 1);
  }
  wanting_ = 0;
  for (int machine = 0; machine < kinds_.machines(); ++machine) {
    program_.set_constraint_range(kinds_.count() + machine, -unbounded, node.followers(machine));
    wanting_ += node.followers(machine);
  }
  hand_over_used(node);
  const std::vector<int> required = count_required(node);
  for (int column = 0; column < std::ssize(columns_); ++column) {
    const int machine = columns_[column].machine;
    const bool allowed = suits(node, machine, columns_[column], required[machine]);
    program_.set_variable_range(column, 0, allowed ? unbounded : 0);
  }
}

/// When an orbit splits, the patterns of the last solution may now suit a twin of their machine.
void PatternRelaxation::hand_over_used(const Node& node) {
  const std::vector<int> required = count_required(node);
  std::vector<Pattern> moved;
  for (const auto& [pattern, weight] : used_) {
    if (suits(node, pattern.machine, pattern, required[pattern.machine])) continue;
    for (int twin = 0; twin < kinds_.machines(); ++twin) {
      if (kinds_.first_twins[twin] == kinds_.first_twins[pattern.machine] &&
          suits(node, twin, pattern, required[twin])) {
        moved.push_back({twin, pattern.entries});
      }
    }
  }
  used_.clear();
  add(std::move(moved));
}

void PatternRelaxation::add(std::vector<Pattern> patterns) {
  std::vector<std::vector<Term>> columns;
  for (Pattern& pattern : patterns) {
    std::vector<Term>& terms = columns.emplace_back();
    for (const auto [kind, copies] : pattern.entries) terms.push_back({kind, 1.0 * copies});
    terms.push_back({kinds_.count() + pattern.machine, 1});
    coefficients_ += std::ssize(terms);
    columns_.push_back(std::move(pattern));
  }
  program_.add_columns({.cost = 1}, columns);
}

void PatternRelaxation::drop_idle() {
  const int most = columns_for_a_row * (kinds_.count() + kinds_.machines());
  if (std::ssize(columns_) <= most) return;
  for (const int column : program_.remove_idle_columns(0, std::ssize(columns_) - most / 2)) {
    coefficients_ -= std::ssize(columns_[column].entries) + 1;
    columns_[column].entries.clear();
  }
  std::erase_if(columns_, [](const Pattern& pattern) { return pattern.entries.empty(); });
}

/// Scales the prices so that the jobs on offer are worth 1 for each machine that wants some.
std::vector<double> PatternRelaxation::scaled(const Node& node, std::vector<double> prices) const {
  double total = 0;
  for (int kind = 0; kind < kinds_.count(); ++kind) {
    if (!on_offer_[kind]) prices[kind] = 0;
    total += prices[kind] * node.left(kind);
  }
  for (double& each : prices) each = total > served_tolerance ? each * wanting_ / total : 0;
  return prices;
}

/// Keeps the cover, with the machine's required jobs, if the LP would gain by it.
void PatternRelaxation::propose(const Node& node, int machine, const std::vector<int>& cover) {
  std::vector<int> copies(kinds_.count());
  for (const int kind : cover) ++copies[kind];
  Pattern pattern{machine};
  const auto dual = [&](int row) { return columns_.empty() ? 0 : program_.duals()[row]; };
  double gain = 1 - dual(kinds_.count() + machine);
  for (int kind = 0; kind < kinds_.count(); ++kind) {
    copies[kind] += node.least(machine, kind);
    if (copies[kind] == 0) continue;
    pattern.entries.push_back({kind, copies[kind]});
    gain -= copies[kind] * dual(kind);
  }
  if (gain > least_column_gain) proposed_.push_back(std::move(pattern));
}

/// Returns what a cover for one machine of the orbit costs at least.
double PatternRelaxation::price_orbit(const Node& node, int machine,
                                      const std::vector<double>& prices, Budget& budget) {
  std::vector<int> taken(kinds_.count());
  std::vector<PricedJob> jobs;
  double least_cost = 0;
  for (int round = 0; round < std::min(node.followers(machine), most_covers_for_orbit); ++round) {
    jobs.clear();
    for (int kind = 0; kind < kinds_.count(); ++kind) {
      jobs.insert(jobs.end(), std::min(node.open(machine, kind), node.left(kind) - taken[kind]),
                  {kind, node.benefit(machine, kind), node.work(machine, kind), prices[kind]});
    }
    const CheapestCover cover =
        pricing_.solve(jobs, node.missing(machine), node.room(machine), budget);
    if (round == 0) least_cost = cover.bound;
    if (cover.kinds.empty()) break;
    propose(node, machine, cover.kinds);
    for (const int kind : cover.kinds) ++taken[kind];
  }
  return least_cost;
}

PatternRelaxation::Balance PatternRelaxation::balance_at(const Node& node,
                                                         const std::vector<double>& prices,
                                                         Budget& budget) {
  Balance balance;
  for (int kind = 0; kind < kinds_.count(); ++kind)
    balance.supply += prices[kind] * node.left(kind);
  for (int machine = 0; machine < kinds_.machines() && !budget.stop().requested(); ++machine) {
    if (node.followers(machine) == 0) continue;
    balance.demand += node.followers(machine) * price_orbit(node, machine, prices, budget);
  }
  return balance;
}

ColumnGeneration::PricerNews PatternRelaxation::price(double centre_weight, Budget& budget) {
  // The centre by itself has nothing new to say after a node's start.
  if (centre_weight == 1 && !is_first_round_) return PricerNews::none;
  const Node& node = *node_;
  std::vector<double> duals(kinds_.count());
  if (!columns_.empty())
    std::ranges::transform(program_.duals().first(duals.size()), duals.begin(), as_price);
  duals = scaled(node, std::move(duals));
  std::vector<double> prices = scaled(node, centre_);
  for (int kind = 0; kind < kinds_.count(); ++kind)
    prices[kind] = centre_weight * prices[kind] + (1 - centre_weight) * duals[kind];
  const auto [demand, supply] = balance_at(node, prices, budget);
  if (supply > 0 && demand > centre_ratio_ * supply) {
    centre_ratio_ = demand / supply;
    for (int kind = 0; kind < kinds_.count(); ++kind) {
      if (on_offer_[kind]) centre_[kind] = prices[kind];
    }
  }
  // Each cover's bound has a margin far above the rounding of these sums.
  if (demand > supply + served_tolerance) return PricerNews::refutation;
  return proposed_.empty() ? PricerNews::none : PricerNews::columns;
}

ColumnGeneration::MasterState PatternRelaxation::solve_master(Budget& budget) {
  proposed_.clear();
  if (columns_.empty()) return MasterState::open;
  const bool is_settled = program_.solve() != SolveStatus::optimal ||
                          program_.objective() > wanting_ - served_tolerance;
  budget.spend(simplex_work(program_.iterations(), coefficients_));
  return is_settled ? MasterState::settled : MasterState::open;
}

bool PatternRelaxation::admit_columns(Budget& budget) {
  is_first_round_ = false;
  drop_idle();
  add(std::exchange(proposed_, {}));
  return !budget.exhausted();
}

void PatternRelaxation::read_solution(const Node& node) {
  amounts_.assign(kinds_.pairs(), 0);
  for (int column = 0; column < std::ssize(columns_); ++column) {
    const double weight = program_.values()[column];
    const Pattern& pattern = columns_[column];
    if (!(weight > served_tolerance) || node.followers(pattern.machine) == 0) continue;
    used_.push_back({pattern, weight});
    const int first = node.first_in_orbit(pattern.machine);
    for (const auto [kind, copies] : pattern.entries) {
      amounts_[kinds_.pair(first, kind)] += weight * copies / node.followers(pattern.machine);
    }
  }
}

Decision PatternRelaxation::examine(Node& node, Budget& budget) {
  if (centre_.empty()) centre_ = quota_shares(node);
  centre_ratio_ = 0;
  restrict_to(node);
  if (budget.exhausted()) return Decision::unfinished;
  node_ = &node;
  is_first_round_ = true;
  const Decision decision = generate_columns({1.0, 0.7, 0.0}, budget);
  if (decision == Decision::found) read_solution(node);
  return decision;
}

}  // namespace fairgrid::fair_allocation
