#include "algorithms/identical/auto/pattern_search.hpp"

#include <numeric>

namespace fairgrid::identical {
namespace {

constexpr double lp_tolerance = 1e-6;
/// The table is filled for every round of pricing, so its cells set the cost of one.
constexpr Size most_table_cells = 1 << 23;
constexpr Size rounded_table_width = 1 << 13;
/// With more, the LP has too many rows, or the table is too narrow to tell patterns apart.
constexpr int most_kinds = 2000;

Size table_width(const Stock& stock, Size load) {
  const Size widest = std::max<Size>(most_table_cells / PriceTable::passes(stock, load), 1);
  // A table that has to round gains little from being wide.
  return load <= widest ? widest : std::min<Size>(widest, rounded_table_width);
}

}  // namespace

bool PatternSearch::suits(const Instance& instance) {
  constexpr int most_jobs_a_machine = 20'000;
  return Stock(instance).kinds() <= most_kinds &&
         instance.jobs() / instance.machines <= most_jobs_a_machine;
}

PatternSearch::PatternSearch(Incumbent& incumbent, Stop stop)
    : incumbent_(incumbent),
      stock_(incumbent.instance()),
      finder_(stock_, incumbent.bound(), table_width(stock_, incumbent.bound().load)),
      lp_(stock_, finder_, stop),
      lp_allows_{incumbent.sense(), incumbent.value()} {}

void PatternSearch::advance(Budget& budget) {
  // The optimum is mostly where the LP first has a solution, unless the sizes have many digits.
  constexpr Size narrow_gap = 1000;
  bound_by_lp(budget);
  if (incumbent_.gap() > 1 && incumbent_.gap() < narrow_gap) {
    Budget part = budget.part(budget.left() / 4 * 3);
    while (!incumbent_.proven() && decide(incumbent_.bound(), part) == Decision::refuted) {
      incumbent_.refute(incumbent_.bound());
    }
  }
  incumbent_.close_gap(budget, [&](Target target) { return decide(target, budget); });
}

/// Gallops away from the bound, and bisects once it has gone too far.
void PatternSearch::bound_by_lp(Budget& budget) {
  while (!budget.exhausted() && !incumbent_.proven()) {
    const Size open = std::min(incumbent_.gap(), lp_allows_.slack(incumbent_.bound().load));
    const Size too_fine = incumbent_.gap() / 256;
    if (open <= too_fine) return;
    const Size step = std::min(std::max(lp_step_, too_fine), open / 2);
    const Target target = incumbent_.bound().eased_by(step);
    if (prices_against(target, budget)) {
      incumbent_.refute(target);
      lp_step_ = 2 * step + 1;
    } else if (!budget.exhausted()) {
      lp_allows_ = target;
    }
  }
}

/// False if the largest job alone passes the target.
bool PatternSearch::aim_at(Target target, Budget& budget) {
  budget.spend(50'000 + 20 * Size{incumbent_.instance().jobs()});
  if (!target.covering() && !target.met_by(stock_.sizes[0])) return false;
  finder_.set_target(target);
  add_incumbent_patterns();
  return true;
}

std::optional<std::vector<Price>> PatternSearch::prices_against(Target target, Budget& budget) {
  const int machines = machines_left();
  if (!aim_at(target, budget)) {
    std::vector<Price> largest_alone(stock_.kinds());
    largest_alone[0] = -1;
    return largest_alone;
  }
  const auto prices = lp_.solve(machines, PatternLp::Until::feasible, budget);
  if (prices && prices->rule_out(machines)) return finder_.prices();
  return std::nullopt;
}

/// Each machine's largest jobs, as far as they are needed or fit.
void PatternSearch::add_incumbent_patterns() {
  const Instance& instance = incumbent_.instance();
  std::vector<Pattern> patterns(instance.machines);
  std::vector<Size> loads(instance.machines);
  for (int job = 0, kind = 0; job < instance.jobs(); ++job) {
    if (instance.sizes[job] != stock_.sizes[kind]) ++kind;
    const int machine = incumbent_.solution()[job];
    const Size more = loads[machine] + instance.sizes[job];
    if (target().covering() ? target().met_by(loads[machine]) : !target().met_by(more)) continue;
    loads[machine] = more;
    patterns[machine].push_back(kind);
  }
  const int enough = lp_.patterns() + 2 * stock_.kinds();
  for (int machine = 0; machine < instance.machines && lp_.patterns() < enough; ++machine) {
    if (!patterns[machine].empty() && target().met_by(loads[machine])) lp_.add(patterns[machine]);
  }
}

Decision PatternSearch::decide(Target target, Budget& budget) {
  return aim_at(target, budget) ? search(0, budget) : Decision::refuted;
}

Decision PatternSearch::search(int depth, Budget& budget) {
  constexpr int deepest = 1000;
  constexpr std::size_t most_remembered = 1 << 23;
  const int machines = machines_left();
  const Size total = stock_.total();
  if (target().slack(total, machines) < 0) return Decision::refuted;
  if (machines <= 1 || total == 0) {
    offer_fixed();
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
std::vector<PatternLp::Use> PatternSearch::preferred_uses() const {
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
Decision PatternSearch::follow_lp(int depth, int& anchor, Budget& budget) {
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
Decision PatternSearch::branch(int depth, int anchor, Budget& budget) {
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
bool PatternSearch::fix(const Pattern& pattern) {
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

void PatternSearch::unfix_down_to(std::size_t count) {
  for (; fixed_.size() > count; fixed_.pop_back()) {
    for (const int kind : fixed_.back()) ++stock_.counts[kind];
  }
}

/// One machine with no pattern could take all the other jobs, and spreading them is no worse.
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

}  // namespace fairgrid::identical
