#include "algorithms/fair_sequences/auto/gap_search.hpp"

#include <algorithm>
#include <numeric>

#include "algorithms/fair_sequences/auto/copy_search.hpp"
#include "algorithms/fair_sequences/auto/restart.hpp"
#include "algorithms/fair_sequences/bounds.hpp"

namespace fairgrid::fair_sequences {
namespace {

/// Loose deadlines split into many cases, and a shorter turn would not pay for listing them.
constexpr std::int64_t least_work_below_incumbent = 1'000'000;
/// With more, the good lengths lie beyond the sweeps' reach, and the gap is bisected at random
/// ones.
constexpr int most_symbols_for_sweeps = 32;

}  // namespace

GapSearch::GapSearch(const Instance& instance, Incumbent& incumbent, Random& random, Budget& budget)
    : instance_(instance),
      short_{instance.priorities, std::min(instance.max_length, longest_copy_search)},
      incumbent_(incumbent),
      random_(random),
      budget_(budget) {
  tighten(counting_bound(instance_, budget.stop()));
  if (instance.symbols() <= short_.max_length && short_.max_length < instance.max_length) {
    short_bound_ = counting_bound(short_, budget.stop());
  }
}

void GapSearch::play(const AutoOptions& options, std::int64_t turn) {
  incumbent_.credit("local");
  if (options.local) lower_incumbent(options.local.of(turn));
  if (!options.exact) return;
  incumbent_.credit("exact");
  const std::int64_t work = options.exact.of(turn);
  while (working() && settle(at_bound_, incumbent_.bound(), work)) {
  }
  raise_short_bound(work);
  while (working() && work >= least_work_below_incumbent &&
         next_cost_above(instance_, incumbent_.bound()) < incumbent_.value() &&
         settle(below_incumbent_, incumbent_.value() - 1, work / 2)) {
  }
}

void GapSearch::tighten(Cost bound) { incumbent_.tighten(std::min(bound, incumbent_.value())); }

void GapSearch::offer(const Solution& sequence) {
  incumbent_.offer(sequence, cost_of(instance_, sequence));
}

/// Aims at the bound, which is often the optimum, and after a miss halfway to the incumbent.
void GapSearch::lower_incumbent(std::int64_t work) {
  Cost target = incumbent_.bound();
  while (working() && target < incumbent_.value()) {
    const Cost low = reach(target, work) ? incumbent_.bound() : next_cost_above(instance_, target);
    if (low >= incumbent_.value() || instance_.symbols() <= most_symbols_for_sweeps) return;
    target = std::midpoint(low, incumbent_.value() - 1);
  }
}

/// Restarts the local search at random open lengths, among those that the work can pay for.
bool GapSearch::reach(Cost target, std::int64_t work) {
  const std::vector<int> deadlines = deadlines_for(instance_, target);
  const std::vector<int> lengths = open_lengths(deadlines, instance_.max_length);
  const auto affordable =
      std::ranges::upper_bound(lengths, work / least_work_for_a_place) - lengths.begin();
  Budget attempts = budget_.part(work);
  attempts.spend(instance_.max_length);
  while (affordable > 0 && !attempts.exhausted() && incumbent_.value() > target) {
    const int length = lengths[random_.below(affordable)];
    offer(restart(deadlines, length, work, random_, attempts));
  }
  return incumbent_.value() <= target;
}

/// The long lengths may keep the bound out of reach, while the best short sequence can be found.
void GapSearch::raise_short_bound(std::int64_t work) {
  while (working() && short_bound_ < incumbent_.value()) {
    if (decide(at_short_bound_, short_, short_bound_, work) != Decision::refuted) return;
    short_bound_ = next_cost_above(short_, short_bound_);
  }
}

/// Whether the incumbent now meets the target, or the bound has passed it.
bool GapSearch::settle(Attempt& attempt, Cost target, std::int64_t work) {
  const Decision decision = decide(attempt, instance_, target, work);
  if (decision == Decision::refuted) tighten(next_cost_above(instance_, target));
  return decision != Decision::unfinished;
}

/// Goes on with the attempt if its target is the same, and offers what it finds.
Decision GapSearch::decide(Attempt& attempt, const Instance& within, Cost target,
                           std::int64_t work) {
  if (!attempt.search || attempt.target != target) {
    attempt.target = target;
    attempt.search.emplace(deadlines_for(within, target), within.max_length);
  }
  const SearchResult result = attempt.search->advance(work, budget_);
  if (result.decision != Decision::unfinished) attempt.search.reset();
  if (result.decision == Decision::found) offer(result.solution);
  return result.decision;
}

}  // namespace fairgrid::fair_sequences
