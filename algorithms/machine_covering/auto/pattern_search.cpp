#include "algorithms/machine_covering/auto/pattern_search.hpp"

#include <numeric>

namespace fairgrid::machine_covering {
namespace {

constexpr double lp_tolerance = 1e-6;
/// The table is filled for every round of pricing, so its cells set the cost of one.
constexpr Size most_table_cells = 1 << 23;
constexpr Size rounded_table_width = 1 << 13;
/// With more, the LP has too many rows, or the table is too narrow to tell patterns apart.
constexpr int most_kinds = 2000;
constexpr Size most_table_passes = 20'000;

/// How many times the table's rows take in a job.
Size table_passes(const Stock& stock, Size target) {
  Size passes = 1;
  for (int kind = 0; kind < stock.kinds(); ++kind) {
    passes += std::min<Size>(stock.counts[kind], target / stock.sizes[kind] + 1);
  }
  return passes;
}

Size table_width(const Stock& stock, Size target) {
  const Size widest = std::max<Size>(most_table_cells / table_passes(stock, target), 1);
  // A table that has to round gains little from being wide.
  return target <= widest ? widest : std::min<Size>(widest, rounded_table_width);
}

}  // namespace

bool PatternSearch::suits(const Instance& instance) {
  const Stock stock(instance);
  return stock.kinds() <= most_kinds &&
         table_passes(stock, stock.total() / instance.machines) <= most_table_passes;
}

PatternSearch::PatternSearch(Incumbent& incumbent, Size target, Stop stop)
    : incumbent_(incumbent),
      target_(target),
      stock_(incumbent.instance()),
      finder_(stock_, target, table_width(stock_, target)) {
  restart_lp(stop);
}

/// Starts from the incumbent's patterns.
void PatternSearch::restart_lp(Stop stop) {
  lp_.emplace(stock_, finder_, stop);
  const Instance& instance = incumbent_.instance();
  std::vector<Pattern> patterns(instance.machines);
  std::vector<Size> loads(instance.machines);
  for (int job = 0, kind = 0; job < instance.jobs() && lp_->patterns() < 2 * stock_.kinds();
       ++job) {
    if (instance.sizes[job] != stock_.sizes[kind]) ++kind;
    const int machine = incumbent_.solution()[job];
    if (loads[machine] >= target_) continue;
    loads[machine] += instance.sizes[job];
    patterns[machine].push_back(kind);
    if (loads[machine] >= target_) lp_->add(patterns[machine]);
  }
}

Decision PatternSearch::decide(Budget& budget) {
  budget.spend(100'000 + 20 * Size{incumbent_.instance().jobs()});
  return search(0, budget);
}

Decision PatternSearch::search(int depth, Budget& budget) {
  constexpr int deepest = 1000;
  constexpr std::size_t most_remembered = 1 << 23;
  const int machines = machines_left();
  if (stock_.total() / std::max(machines, 1) < target_ && machines > 0) return Decision::refuted;
  if (machines <= 1) {
    offer_fixed();
    return Decision::found;
  }
  if (dead_ends_.contains(state())) return Decision::refuted;
  if (depth > deepest || !budget.spend(10 * stock_.kinds())) return Decision::unfinished;

  // Patterns from nodes long left only slow the LP down.
  if (lp_->patterns() > 2000 + 30 * stock_.kinds()) restart_lp(budget.stop());

  Decision decision = Decision::refuted;
  if (!lp_->solve(machines, machines - lp_tolerance, budget).rule_out(machines)) {
    int anchor = 0;
    while (stock_.counts[anchor] == 0) ++anchor;
    if (follow_lp(depth, anchor, budget) == Decision::found) return Decision::found;
    decision = branch(depth, anchor, budget);
  }
  if (decision == Decision::refuted &&
      dead_ends_.size() * (stock_.kinds() + 20) < most_remembered) {
    dead_ends_.insert(state());
  }
  return decision;
}

/// Fixes the patterns that the LP uses whole, or else its most used one. Sets the anchor to a job
/// of the first, so that branching meets this dead end again instead of adding to it.
Decision PatternSearch::follow_lp(int depth, int& anchor, Budget& budget) {
  const std::size_t before = fixed_.size();
  for (const auto [amount, pattern] : lp_->uses()) {
    const int whole = static_cast<int>(amount + lp_tolerance);
    int copies = std::min(fixed_.size() == before ? std::max(whole, 1) : whole, machines_left());
    while (copies > 0 && fix(*pattern)) --copies;
  }
  if (fixed_.size() == before) return Decision::unfinished;
  anchor = fixed_[before].front();
  const Decision decision = search(depth + 1, budget);
  unfix_down_to(before);
  return decision;
}

/// Tries every pattern that the anchor's machine could hold.
Decision PatternSearch::branch(int depth, int anchor, Budget& budget) {
  constexpr int most_choices = 500'000;
  if (budget.exhausted()) return Decision::unfinished;
  const int machines = machines_left();
  const PatternLp::Prices prices = lp_->solve(machines, unbounded, budget);
  if (prices.rule_out(machines)) return Decision::refuted;
  if (prices.stock == 0) finder_.set_prices(std::vector<Price>(stock_.kinds()), budget);

  // The other machines need their share of the load, and of the price.
  auto [choices, complete] =
      finder_.completions(anchor, stock_.total() - (machines - 1) * target_,
                          prices.stock - (machines - 1) * prices.floor, budget);
  // The lists of all the nodes on the path are held at once.
  if (const std::size_t room = std::max(most_choices - choices_held_, 1); choices.size() > room) {
    choices.resize(room);
    choices.shrink_to_fit();
    complete = false;
  }
  for (const PricedPattern& choice : choices) {
    if (budget.exhausted()) return Decision::unfinished;
    const std::size_t before = fixed_.size();
    fix(choice.pattern);
    choices_held_ += static_cast<int>(choices.size());
    const Decision decision = search(depth + 1, budget);
    choices_held_ -= static_cast<int>(choices.size());
    unfix_down_to(before);
    if (decision == Decision::found) return decision;
    complete = complete && decision == Decision::refuted;
  }
  return complete ? Decision::refuted : Decision::unfinished;
}

/// Gives the pattern a machine. The next larger job stands in for one that is used up; if there is
/// none, nothing changes.
bool PatternSearch::fix(const Pattern& pattern) {
  fixed_.emplace_back();
  for (int kind : pattern) {
    while (kind >= 0 && stock_.counts[kind] == 0) --kind;
    if (kind < 0) {
      unfix_down_to(fixed_.size() - 1);
      return false;
    }
    --stock_.counts[kind];
    fixed_.back().push_back(kind);
  }
  return true;
}

void PatternSearch::unfix_down_to(std::size_t count) {
  for (; fixed_.size() > count; fixed_.pop_back()) {
    for (const int kind : fixed_.back()) ++stock_.counts[kind];
  }
}

/// At most one machine has no pattern. It is the least loaded, so it gets the other jobs.
void PatternSearch::offer_fixed() {
  const Stock all(incumbent_.instance());
  std::vector<int> next_job(all.kinds());
  std::exclusive_scan(all.counts.begin(), all.counts.end(), next_job.begin(), 0);
  Solution machine_of(incumbent_.instance().jobs(), no_machine);
  for (int machine = 0; machine < std::ssize(fixed_); ++machine) {
    for (const int kind : fixed_[machine]) machine_of[next_job[kind]++] = machine;
  }
  incumbent_.offer(std::move(machine_of));
}

int PatternSearch::machines_left() const {
  return incumbent_.instance().machines - static_cast<int>(fixed_.size());
}

std::vector<int> PatternSearch::state() const {
  std::vector<int> state = stock_.counts;
  state.push_back(machines_left());
  return state;
}

}  // namespace fairgrid::machine_covering
