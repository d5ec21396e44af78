// Prices first; then the local search and the prover take turns of growing length, each handing
// the other its best schedule.
#include <algorithm>

#include "algorithms/unrelated_machines/problem.hpp"
#include "algorithms/unrelated_machines/solver/chain_search.hpp"
#include "algorithms/unrelated_machines/solver/prover.hpp"
#include "algorithms/unrelated_machines/solver/shortlist.hpp"

namespace fairgrid::unrelated_machines {
namespace {

constexpr std::int64_t longest_turn = 1'000'000'000;
/// In these first rounds the prover waits while the local search is still gaining.
constexpr int early_rounds = 10;

class Solver {
 public:
  Solver(const Instance& instance, const Prices& prices, Incumbent& incumbent, Random& random)
      : instance_(instance),
        prices_(prices),
        incumbent_(incumbent),
        random_(random),
        chains_(instance, prices, random),
        prover_(instance, prices, incumbent) {}

  Answer solve(Budget& budget) {
    std::int64_t turn = std::min(100'000 + 20 * std::ssize(instance_.times), longest_turn);
    for (int round = 0; !prover_.done() && !budget.exhausted(); ++round) {
      const Time before = incumbent_.makespan();
      search_locally(round, budget.part(turn));
      stalled_ = incumbent_.makespan() == before;
      if (stalled_ || round >= early_rounds) prove(turn, budget);
      turn = std::min(turn + turn / 5, longest_turn);
    }
    return incumbent_.answer(prover_.bound(), {{"nodes", static_cast<double>(prover_.nodes())}});
  }

 private:
  Pairs shortlist_within(Time capacity, int width) {
    return shortlist(affordable_pairs(instance_, prices_, capacity), prices_, width, random_);
  }

  Solution start() {
    if (chains_.machine_of().empty()) {
      // The incumbent's own makespan leaves every job a pair.
      return first_fit_schedule(shortlist_within(incumbent_.makespan(), 4), instance_.machines,
                                prover_.bound());
    }
    return (stalled_ ? prover_.suggestion() : std::nullopt).value_or(chains_.machine_of());
  }

  /// Rounds differ in how many machines a job may try, and in how far below the incumbent they aim.
  void search_locally(int round, Budget&& budget) {
    Solution first = start();
    chains_.restart(shortlist_within(incumbent_.makespan() - 1, 4 + round % 4), std::move(first));
    budget.spend(4 * std::ssize(instance_.times));
    while (!prover_.done() && !budget.exhausted()) {
      const Time highest = incumbent_.makespan() - 1;
      chains_.reach(highest - ((highest - prover_.bound()) >> (1 + round % 11)), incumbent_,
                    budget);
    }
  }

  /// What the prover overruns comes off its next turns.
  void prove(std::int64_t turn, Budget& budget) {
    prover_credit_ += turn;
    if (prover_credit_ <= 0) return;
    Budget part = budget.part(prover_credit_);
    prover_.work(part);
    prover_credit_ -= part.spent();
  }

  const Instance& instance_;
  const Prices& prices_;
  Incumbent& incumbent_;
  Random& random_;
  ChainSearch chains_;
  Prover prover_;
  bool stalled_ = false;
  std::int64_t prover_credit_ = 0;
};

Answer solve_automatically(const Instance& instance, Run& run) {
  Budget budget(run.settings.integer("effort"), run.stop);
  Incumbent incumbent(instance);
  incumbent.offer(earliest_finish_schedule(instance));
  const Prices prices = find_prices(instance, incumbent.makespan(), budget);
  incumbent.offer(prices.cheapest);
  return Solver(instance, prices, incumbent, run.random).solve(budget);
}

}  // namespace

Algorithm automatic() {
  return {.name = "auto",
          .summary = "ejection chains, and an exact search on the knapsack relaxation",
          .parameters = {Parameter::effort(2'000'000'000)},
          .metrics = {{"nodes", "nodes searched"}},
          .solve = solve_automatically};
}

}  // namespace fairgrid::unrelated_machines
