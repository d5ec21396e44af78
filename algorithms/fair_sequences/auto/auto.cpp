// Long sequences are slow to search, and short ones are often as good. So the instance is also
// solved under shorter limits on the length. These stages share the incumbent, and take turns of
// doubling work, shortest first.
#include <algorithm>
#include <cassert>
#include <deque>

#include "algorithms/fair_sequences/auto/stage.hpp"
#include "algorithms/fair_sequences/problem.hpp"
#include "algorithms/fair_sequences/sequence.hpp"
#include "algorithms/search/turns.hpp"

namespace fairgrid::fair_sequences {
namespace {

constexpr std::int64_t default_effort = 2'000'000'000;
/// The first turn pays for a few short attempts at the bound, which is often the optimum.
constexpr std::int64_t work_for_a_symbol = 2000;
/// Below this length, a stage of its own would save next to nothing.
constexpr int shortest_limit = 32;
/// A stage starts once a turn pays for its counting bound and an attempt at its longest sequence.
constexpr std::int64_t work_to_open_a_place = 400;

/// The limits of the shorter stages: powers of two, which leave each symbol two places.
std::vector<int> shorter_limits(const Instance& instance) {
  std::vector<int> limits;
  for (int limit = shortest_limit; 4 * limit <= 3 * instance.max_length; limit *= 2) {
    if (limit >= 2 * instance.symbols()) limits.push_back(limit);
  }
  return limits;
}

/// Needs the priorities in descending order, so that deadlines ascend.
Answer solve_in_stages(const Instance& instance, Run& run, Budget& budget) {
  assert(std::ranges::is_sorted(instance.priorities, std::greater{}));
  Incumbent incumbent = trivial_incumbent(instance);
  incumbent.report_to(run);
  Stage whole(instance, Stage::Scope::all_lengths, incumbent, run.random, budget);
  const std::vector<int> limits = shorter_limits(instance);
  std::deque<Stage> shorter;
  const auto finished = [&] { return incumbent.proven() || budget.exhausted(); };
  take_turns({work_for_a_symbol * instance.symbols()}, finished, [&](int round, std::int64_t work) {
    // The shortest stage that is still open gets a whole turn, and each further one a little less.
    int open = 0;
    for (std::size_t index = 0; round > 0 && index < limits.size() && !finished(); ++index) {
      if (limits[index] > work / work_to_open_a_place) break;
      if (index == shorter.size()) {
        shorter.emplace_back(Instance{instance.priorities, limits[index]},
                             Stage::Scope::short_lengths, incumbent, run.random, budget);
      }
      if (shorter[index].working()) shorter[index].play(work / ++open);
    }
    if (instance.max_length <= work) whole.play(work / (open + 1));
  });
  return {.solution = incumbent.solution(), .bound = incumbent.bound()};
}

Answer solve_automatically(const Instance& instance, Run& run) {
  Solution by_priority = trivial_sequence(instance.symbols());
  std::ranges::stable_sort(by_priority, std::greater{},
                           [&](int symbol) { return instance.priorities[symbol]; });
  Instance sorted{.max_length = instance.max_length};
  for (const int symbol : by_priority) sorted.priorities.push_back(instance.priorities[symbol]);

  Budget budget(run.settings.integer("effort"), run.stop);
  Answer answer = solve_in_stages(sorted, run, budget);
  for (auto& symbol : *answer.solution) symbol = by_priority[symbol];
  answer.metrics = {{"work", static_cast<double>(budget.spent())}};
  return answer;
}

}  // namespace

Algorithm automatic() {
  return {.name = "auto",
          .summary = "local search from above and exact search from below, until they meet",
          .revision = 2,
          .parameters = {Parameter::effort(default_effort)},
          .metrics = {{"work", "the effort spent"}},
          .solve = solve_automatically};
}

}  // namespace fairgrid::fair_sequences
