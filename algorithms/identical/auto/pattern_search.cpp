#include "algorithms/identical/auto/pattern_search.hpp"

namespace fairgrid::identical {

PatternSearch::PatternSearch(Incumbent& incumbent, Stop stop)
    : incumbent_(incumbent),
      tree_(Stock(incumbent.instance()), incumbent.bound(), stop),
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

std::optional<std::vector<Price>> PatternSearch::prices_against(Target target, Budget& budget) {
  if (!tree_.aim_at(target, incumbent_.solution(), budget)) {
    std::vector<Price> largest_alone(Stock(incumbent_.instance()).kinds());
    largest_alone[0] = -1;
    return largest_alone;
  }
  const int machines = incumbent_.instance().machines;
  const auto totals = tree_.price(machines, budget);
  if (totals && totals->rule_out(machines)) return tree_.prices();
  return std::nullopt;
}

Decision PatternSearch::decide(Target target, Budget& budget) {
  if (!tree_.aim_at(target, incumbent_.solution(), budget)) return Decision::refuted;
  SearchResult result = tree_.decide(incumbent_.instance().machines, budget);
  if (result.decision == Decision::found) incumbent_.offer(std::move(result.solution));
  return result.decision;
}

}  // namespace fairgrid::identical
