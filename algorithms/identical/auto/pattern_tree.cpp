#include "algorithms/identical/auto/pattern_tree.hpp"

namespace fairgrid::identical {
namespace {

constexpr double lp_tolerance = 1e-6;

}  // namespace

bool PatternTree::suits(const Instance& instance) {
  // With more, the LP has too many rows, or the table is too narrow to tell patterns apart.
  constexpr int most_kinds = 2000;
  constexpr int most_jobs_a_machine = 20'000;
  return Stock(instance).kinds() <= most_kinds &&
         instance.jobs() / instance.machines <= most_jobs_a_machine;
}

PatternTree::PatternTree(Stock stock, Target target, Stop stop)
    : stock_(std::move(stock)),
      finder_(stock_, target, PriceTable::affordable_width(stock_, target.load)),
      lp_(stock_, finder_, stop) {}

bool PatternTree::aim_at(Target target, SolutionView machine_of, Budget& budget) {
  budget.spend(50'000 + 20 * std::ssize(machine_of));
  if (!target.covering() && !target.met_by(stock_.sizes[0])) return false;
  finder_.set_target(target);
  const int enough = lp_.patterns() + 2 * stock_.kinds();
  for (const Pattern& pattern : stock_.patterns_in(machine_of, target)) {
    if (lp_.patterns() < enough) lp_.add(pattern);
  }
  return true;
}

SearchResult PatternTree::decide(int machines, Budget& budget) {
  machines_ = machines;
  const Decision decision = search(0, budget);
  return {decision, decision == Decision::found ? stock_.schedule_of(found_) : Solution()};
}

Decision PatternTree::search(int depth, Budget& budget) {
  constexpr int deepest = 1000;
  constexpr std::size_t most_remembered = 1 << 23;
  const int machines = machines_left();
  const Size total = stock_.total();
  if (target().slack(total, machines) < 0) return Decision::refuted;
  if (machines <= 1 || total == 0) {
    found_ = fixed_;
    return Decision::found;
  }
  if (const auto known = dead_ends_.find(state());
      known != dead_ends_.end() && known->second <= target().score()) {
    return Decision::refuted;
  }
  if (depth > deepest || !budget.spend(10 * stock_.kinds())) return Decision::unfinished;

  Decision decision = Decision::refuted;
  if (const auto prices = lp_.solve(machines, PatternLp::Until::feasible, budget);
      !prices || !prices->rule_out(machines)) {
    int anchor = 0;
    while (stock_.counts[anchor] == 0) ++anchor;
    if (follow_lp(depth, anchor, budget) == Decision::found) return Decision::found;
    decision = branch(depth, anchor, budget);
  }
  if (decision == Decision::refuted &&
      dead_ends_.size() * (stock_.kinds() + 20) < most_remembered) {
    dead_ends_[state()] = target().score();
  }
  return decision;
}

/// The LP's patterns, most used first. The last machines are the hardest to fill, so patterns that
/// leave them slack and small jobs go before others.
std::vector<PatternLp::Use> PatternTree::preferred_uses() const {
  constexpr double cost_of_all_slack = 3;
  constexpr double cost_of_a_job = 0.1;
  const auto all_slack = static_cast<double>(target().slack(stock_.total(), machines_left()) + 1);
  std::vector<PatternLp::Use> uses = lp_.uses();
  std::ranges::stable_sort(uses, std::greater(), [&](PatternLp::Use use) {
    const auto slack = static_cast<double>(target().slack(stock_.load(*use.pattern)));
    return use.amount - cost_of_all_slack * slack / all_slack -
           cost_of_a_job * static_cast<double>(use.pattern->size());
  });
  return uses;
}

/// Fixes the patterns that the LP uses whole, and rounds some others up. Sets the anchor to a job
/// of the first, so that branching meets this dead end again instead of adding to it.
Decision PatternTree::follow_lp(int depth, int& anchor, Budget& budget) {
  constexpr int machines_for_each_rounded = 5;
  const std::size_t before = fixed_.size();
  for (const auto [amount, pattern] : preferred_uses()) {
    const int whole = static_cast<int>(amount + lp_tolerance);
    const auto fixed = static_cast<int>(fixed_.size() - before);
    const bool rounds_up = fixed <= machines_left() / machines_for_each_rounded;
    int copies = std::min(rounds_up ? std::max(whole, 1) : whole, machines_left());
    while (copies > 0 && fix(*pattern)) --copies;
  }
  if (fixed_.size() == before) return Decision::unfinished;
  anchor = fixed_[before].front();
  const Decision decision = search(depth + 1, budget);
  unfix_down_to(before);
  return decision;
}

/// Tries every pattern that the anchor's machine could hold.
Decision PatternTree::branch(int depth, int anchor, Budget& budget) {
  constexpr int most_choices = 500'000;
  if (budget.exhausted()) return Decision::unfinished;
  const int machines = machines_left();
  const auto solved = lp_.solve(machines, PatternLp::Until::optimal, budget);
  if (!solved) finder_.set_prices(std::vector<Price>(stock_.kinds()), budget);
  const PatternLp::PriceTotals prices = solved.value_or(PatternLp::PriceTotals{});
  if (prices.rule_out(machines)) return Decision::refuted;

  // The other machines need their share of the load, and of the price.
  auto [choices, complete] =
      finder_.completions(anchor, target().window(stock_.total(), machines),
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

/// Gives the pattern a machine. For a job that is used up, the next larger one stands in when
/// covering; otherwise the next smaller one does, or none. If that fails, nothing changes.
bool PatternTree::fix(const Pattern& pattern) {
  const auto step = static_cast<int>(-target().sign());
  const Window kinds{0, stock_.kinds() - 1};
  Pattern& taken = fixed_.emplace_back();
  for (int kind : pattern) {
    while (kinds.holds(kind) && stock_.counts[kind] == 0) kind += step;
    if (!kinds.holds(kind)) break;
    --stock_.counts[kind];
    taken.push_back(kind);
  }
  if (!taken.empty() && target().met_by(stock_.load(taken))) return true;
  unfix_down_to(fixed_.size() - 1);
  return false;
}

void PatternTree::unfix_down_to(std::size_t count) {
  for (; fixed_.size() > count; fixed_.pop_back()) {
    for (const int kind : fixed_.back()) ++stock_.counts[kind];
  }
}

int PatternTree::machines_left() const { return machines_ - static_cast<int>(fixed_.size()); }

std::vector<int> PatternTree::state() const {
  std::vector<int> state = stock_.counts;
  state.push_back(machines_left());
  return state;
}

}  // namespace fairgrid::identical
