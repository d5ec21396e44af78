// Closes the gap from both sides, in rounds of doubling work. Local search lowers the incumbent;
// exact search takes the deadlines of the bound, and either meets them or raises the bound.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "algorithms/fair_sequences/bounds.hpp"
#include "algorithms/fair_sequences/problem.hpp"
#include "algorithms/fair_sequences/sequence.hpp"
#include "algorithms/fair_sequences/solver/exact_search.hpp"
#include "algorithms/fair_sequences/solver/repair.hpp"
#include "algorithms/fair_sequences/solver/spread.hpp"

namespace fairgrid::fair_sequences {
namespace {

constexpr std::int64_t default_effort = 2'000'000'000;

/// Needs the priorities in descending order, so that deadlines ascend.
class Solver {
 public:
  Solver(const Instance& instance, Random& random, Budget& budget)
      : instance_(instance),
        random_(random),
        budget_(budget),
        best_(instance),
        bound_(counting_bound(instance, budget.stop())) {}

  Answer run() {
    for (std::int64_t work = 2000 * instance_.symbols(); working();
         work = std::min(2 * work, Budget::unlimited / 4)) {
      lower_incumbent(work / 4);
      raise_bound(work);
    }
    return {.solution = best_.sequence, .bound = bound_};
  }

 private:
  [[nodiscard]] bool working() const { return bound_ < best_.cost && !budget_.exhausted(); }

  void offer(const Solution& sequence) { best_.offer(sequence, cost_of(instance_, sequence)); }

  /// Aims at the bound, which is often the optimum, and after a miss halfway to the incumbent.
  void lower_incumbent(std::int64_t work) {
    Cost target = bound_;
    while (working() && target < best_.cost) {
      const Cost low = reach(target, work) ? bound_ : next_cost_above(instance_, target);
      if (low >= best_.cost) return;
      target = std::midpoint(low, best_.cost - 1);
    }
  }

  /// Restarts the local search at random open lengths, among those that the work can pay for.
  bool reach(Cost target, std::int64_t work) {
    const std::vector<int> deadlines = deadlines_for(instance_, target);
    const std::vector<int> lengths = open_lengths(deadlines, instance_.max_length);
    const auto affordable = std::ranges::upper_bound(lengths, work / 100) - lengths.begin();
    Budget attempts = budget_.part(work);
    attempts.spend(instance_.max_length);
    while (affordable > 0 && !attempts.exhausted() && best_.cost > target) {
      const int length = lengths[random_.below(affordable)];
      Solution sequence = spread_evenly(deadlines, length, random_);
      attempts.spend(20 * length);
      // More work buys both longer attempts and more of them.
      Budget attempt = attempts.part(std::sqrt(static_cast<double>(work) * 1000 * length));
      repair(sequence, deadlines, random_, attempt);
      offer(sequence);
    }
    return best_.cost <= target;
  }

  void raise_bound(std::int64_t work) {
    while (working()) {
      if (!exact_) exact_.emplace(deadlines_for(instance_, bound_), instance_.max_length);
      const Outcome outcome = exact_->advance(work, budget_);
      if (!outcome.finished()) return;
      exact_.reset();
      if (outcome.status == Outcome::Status::found) {
        offer(outcome.sequence);
      } else {
        bound_ = next_cost_above(instance_, bound_);
      }
    }
  }

  const Instance& instance_;
  Random& random_;
  Budget& budget_;
  Incumbent best_;
  Cost bound_;
  std::optional<ExactSearch> exact_;
};

Answer solve_automatically(const Instance& instance, Run& run) {
  Solution by_priority = trivial_sequence(instance.symbols());
  std::ranges::stable_sort(by_priority, std::greater{},
                           [&](int symbol) { return instance.priorities[symbol]; });
  Instance sorted{.max_length = instance.max_length};
  for (const int symbol : by_priority) sorted.priorities.push_back(instance.priorities[symbol]);

  Budget budget(run.settings.integer("effort"), run.stop);
  Answer answer = Solver(sorted, run.random, budget).run();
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
