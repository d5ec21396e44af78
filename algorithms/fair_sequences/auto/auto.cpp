// Closes the gap from both sides, in rounds of doubling work. Local search lowers the incumbent;
// exact search takes the deadlines of the bound, and either meets them or raises the bound.
#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>

#include "algorithms/fair_sequences/auto/exact_search.hpp"
#include "algorithms/fair_sequences/auto/repair.hpp"
#include "algorithms/fair_sequences/auto/spread.hpp"
#include "algorithms/fair_sequences/bounds.hpp"
#include "algorithms/fair_sequences/problem.hpp"
#include "algorithms/fair_sequences/sequence.hpp"
#include "algorithms/search/turns.hpp"

namespace fairgrid::fair_sequences {
namespace {

constexpr std::int64_t default_effort = 2'000'000'000;
/// The first turn pays for a few short attempts at the bound, which is often the optimum.
constexpr std::int64_t work_for_a_symbol = 2000;
/// An attempt with less than this for each place would end before it had repaired anything.
constexpr std::int64_t least_work_for_a_place = 100;

/// Needs the priorities in descending order, so that deadlines ascend.
class Solver {
 public:
  Solver(const Instance& instance, Run& run, Budget& budget)
      : instance_(instance),
        random_(run.random),
        budget_(budget),
        incumbent_(trivial_incumbent(instance)) {
    assert(std::ranges::is_sorted(instance.priorities, std::greater{}));
    incumbent_.report_to(run);
    incumbent_.tighten(counting_bound(instance, budget.stop()));
  }

  Answer run() {
    take_turns(
        {work_for_a_symbol * instance_.symbols()}, [&] { return !working(); },
        [&](int, std::int64_t work) {
          lower_incumbent(work / 4);
          raise_bound(work);
        });
    return {.solution = incumbent_.solution(), .bound = incumbent_.bound()};
  }

 private:
  [[nodiscard]] bool working() const { return !incumbent_.proven() && !budget_.exhausted(); }

  void offer(const Solution& sequence) { incumbent_.offer(sequence, cost_of(instance_, sequence)); }

  /// Aims at the bound, which is often the optimum, and after a miss halfway to the incumbent.
  void lower_incumbent(std::int64_t work) {
    Cost target = incumbent_.bound();
    while (working() && target < incumbent_.value()) {
      const Cost low =
          reach(target, work) ? incumbent_.bound() : next_cost_above(instance_, target);
      if (low >= incumbent_.value()) return;
      target = std::midpoint(low, incumbent_.value() - 1);
    }
  }

  /// Restarts the local search at random open lengths, among those that the work can pay for.
  bool reach(Cost target, std::int64_t work) {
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

  void raise_bound(std::int64_t work) {
    while (working()) {
      if (!exact_)
        exact_.emplace(deadlines_for(instance_, incumbent_.bound()), instance_.max_length);
      const SearchResult result = exact_->advance(work, budget_);
      if (result.decision == Decision::unfinished) return;
      exact_.reset();
      if (result.decision == Decision::found) {
        offer(result.solution);
      } else {
        incumbent_.tighten(next_cost_above(instance_, incumbent_.bound()));
      }
    }
  }

  const Instance& instance_;
  Random& random_;
  Budget& budget_;
  Incumbent incumbent_;
  std::optional<ExactSearch> exact_;
};

Answer solve_automatically(const Instance& instance, Run& run) {
  Solution by_priority = trivial_sequence(instance.symbols());
  std::ranges::stable_sort(by_priority, std::greater{},
                           [&](int symbol) { return instance.priorities[symbol]; });
  Instance sorted{.max_length = instance.max_length};
  for (const int symbol : by_priority) sorted.priorities.push_back(instance.priorities[symbol]);

  Budget budget(run.settings.integer("effort"), run.stop);
  Answer answer = Solver(sorted, run, budget).run();
  for (auto& symbol : *answer.solution) symbol = by_priority[symbol];
  answer.metrics = {{"work", static_cast<double>(budget.spent())}};
  return answer;
}

}  // namespace

Algorithm automatic() {
  return {.name = "auto",
          .summary = "local search from above and exact search from below, until they meet",
          .parameters = {Parameter::effort(default_effort)},
          .metrics = {{"work", "the effort spent"}},
          .solve = solve_automatically};
}

}  // namespace fairgrid::fair_sequences
