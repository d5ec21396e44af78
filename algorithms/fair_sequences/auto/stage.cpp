#include "algorithms/fair_sequences/auto/stage.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "algorithms/fair_sequences/auto/copy_search.hpp"
#include "algorithms/fair_sequences/auto/repair.hpp"
#include "algorithms/fair_sequences/auto/spread.hpp"
#include "algorithms/fair_sequences/bounds.hpp"

namespace fairgrid::fair_sequences {
namespace {

/// An attempt with less than this for each place would end before it had repaired anything.
constexpr std::int64_t least_work_for_a_place = 100;
/// Loose deadlines split into many cases, and a shorter turn would not pay for listing them.
constexpr std::int64_t least_work_below_incumbent = 1'000'000;

}  // namespace

Stage::Stage(Instance instance, Scope scope, Incumbent& incumbent, Random& random, Budget& budget)
    : instance_(std::move(instance)),
      scope_(scope),
      incumbent_(incumbent),
      random_(random),
      budget_(budget) {
  tighten(counting_bound(instance_, budget.stop()));
}

void Stage::play(std::int64_t work) {
  const bool can_be_exact =
      scope_ == Scope::all_lengths || instance_.max_length <= longest_copy_search;
  lower_incumbent(can_be_exact ? work / 4 : work / 2);
  if (!can_be_exact) return;
  while (working() && decide(at_bound_, bound(), work)) {
  }
  while (working() && work >= least_work_below_incumbent &&
         next_cost_above(instance_, bound()) < incumbent_.value() &&
         decide(below_incumbent_, incumbent_.value() - 1, work / 2)) {
  }
}

void Stage::tighten(Cost bound) {
  bound_ = std::max(bound_, bound);
  if (scope_ == Scope::all_lengths) incumbent_.tighten(std::min(bound_, incumbent_.value()));
}

void Stage::offer(const Solution& sequence) {
  incumbent_.offer(sequence, cost_of(instance_, sequence));
}

/// Aims at the bound, which is often the optimum, and after a miss halfway to the incumbent.
void Stage::lower_incumbent(std::int64_t work) {
  Cost target = bound();
  while (working() && target < incumbent_.value()) {
    const Cost low = reach(target, work) ? bound() : next_cost_above(instance_, target);
    if (low >= incumbent_.value()) return;
    target = std::midpoint(low, incumbent_.value() - 1);
  }
}

/// Restarts the local search at random open lengths, among those that the work can pay for.
bool Stage::reach(Cost target, std::int64_t work) {
  const std::vector<int> deadlines = deadlines_for(instance_, target);
  const std::vector<int> lengths = open_lengths(deadlines, instance_.max_length);
  const auto affordable =
      std::ranges::upper_bound(lengths, work / least_work_for_a_place) - lengths.begin();
  Budget attempts = budget_.part(work);
  attempts.spend(instance_.max_length);
  while (affordable > 0 && !attempts.exhausted() && incumbent_.value() > target) {
    const int length = lengths[random_.below(affordable)];
    Solution sequence = spread_evenly(deadlines, length, random_);
    attempts.spend(20 * length);
    // More work buys both longer attempts and more of them.
    Budget attempt = attempts.part(std::sqrt(static_cast<double>(work) * 1000 * length));
    repair(sequence, deadlines, random_, attempt);
    offer(sequence);
  }
  return incumbent_.value() <= target;
}

/// Goes on with the attempt if its target is the same, and says whether it is now settled.
bool Stage::decide(Attempt& attempt, Cost target, std::int64_t work) {
  if (!attempt.search || attempt.target != target) {
    attempt.target = target;
    attempt.search.emplace(deadlines_for(instance_, target), instance_.max_length);
  }
  const SearchResult result = attempt.search->advance(work, budget_);
  if (result.decision == Decision::unfinished) return false;
  attempt.search.reset();
  if (result.decision == Decision::found) {
    offer(result.solution);
  } else {
    tighten(next_cost_above(instance_, target));
  }
  return true;
}

}  // namespace fairgrid::fair_sequences
