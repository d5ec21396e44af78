// Long sequences are slow to search, and short ones are often as good. So a sweep over the lengths,
// shortest first, takes turns with a search of all lengths that also raises the bound.
#include <algorithm>
#include <cassert>

#include "algorithms/fair_sequences/auto/exact_shares.hpp"
#include "algorithms/fair_sequences/auto/gap_search.hpp"
#include "algorithms/fair_sequences/auto/length_sweep.hpp"
#include "algorithms/fair_sequences/problem.hpp"
#include "algorithms/fair_sequences/sequence.hpp"
#include "algorithms/search/turns.hpp"

namespace fairgrid::fair_sequences {
namespace {

/// Needs the priorities in descending order, so that deadlines ascend.
Answer solve_sorted(const Instance& instance, Run& run, Budget& budget) {
  assert(std::ranges::is_sorted(instance.priorities, std::greater{}));
  const AutoOptions options(run.settings);
  Incumbent incumbent = trivial_incumbent(instance);
  incumbent.report_to(run);
  const std::uint64_t seed = run.random.bits();
  // A sweep is charged its whole turn, so that every `max_length` gets the same sweeps.
  Budget sweeps(options.sweeps ? budget.left() / 100 * options.sweep_effort : 0, budget.stop());
  Budget rest = budget.part(budget.left() - sweeps.left());
  GapSearch gap(instance, incumbent, run.random, rest);
  const auto finished = [&] {
    return incumbent.proven() || (sweeps.exhausted() && rest.exhausted());
  };
  const Pace pace{options.first_turn * instance.symbols(), options.growth};
  take_turns(pace, rest, finished, [&](int round, std::int64_t work) {
    if (instance.max_length <= work) gap.play(options, work);
    if (!options.sweeps || round < options.sweep_wait) return;
    incumbent.credit("sweeps");
    const std::int64_t turn = std::min(sweeps.left(), options.sweeps.of(work));
    const std::uint64_t round_seed = seed + std::int64_t{round} * longest_sequence;
    // The bounds have few lengths to try, so they get the smaller part.
    sweep_bounds(instance, incumbent, round_seed, turn / 4, budget);
    sweep_lengths(instance, incumbent, round_seed, turn - turn / 4, budget);
    sweeps.spend(turn);
  });
  return {.solution = incumbent.solution(),
          .bound = incumbent.bound(),
          .text_metrics = incumbent.credits().measurements()};
}

Answer solve_automatically(const Instance& instance, Run& run) {
  Solution by_priority = trivial_sequence(instance.symbols());
  std::ranges::stable_sort(by_priority, std::greater{},
                           [&](int symbol) { return instance.priorities[symbol]; });
  Instance sorted{.max_length = instance.max_length, .exact_shares = instance.exact_shares};
  for (const int symbol : by_priority) sorted.priorities.push_back(instance.priorities[symbol]);

  Budget budget(run.settings.integer("effort"), run.stop);
  Answer answer =
      (sorted.exact_shares ? solve_with_exact_shares : solve_sorted)(sorted, run, budget);
  for (auto& symbol : *answer.solution) symbol = by_priority[symbol];
  answer.metrics = {{"work", static_cast<double>(budget.spent())}};
  return answer;
}

}  // namespace

Algorithm automatic() {
  return {.name = "auto",
          .summary = "local search from above and exact search from below, until they meet",
          .revision = 3,
          .parameters = parameters_of<AutoOptions>(2'000'000'000),
          .metrics = Credits::metrics({{"work", "the effort spent", Better::lower}}),
          .solve = solve_automatically,
          .is_recommended = true};
}

}  // namespace fairgrid::fair_sequences
