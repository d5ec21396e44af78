// Prices first; then two local searches and the prover take turns of growing length, each handing
// the others its best schedule.

#include "algorithms/identical/auto/auto.hpp"
#include "algorithms/search/turns.hpp"
#include "algorithms/unrelated_machines/auto/chain_search.hpp"
#include "algorithms/unrelated_machines/auto/job_limits.hpp"
#include "algorithms/unrelated_machines/auto/narrow_search.hpp"
#include "algorithms/unrelated_machines/auto/options.hpp"
#include "algorithms/unrelated_machines/auto/prover.hpp"
#include "algorithms/unrelated_machines/auto/shortlist.hpp"
#include "algorithms/unrelated_machines/problem.hpp"

namespace fairgrid::unrelated_machines {
namespace {

/// The first turn pays for a few passes over the pairs.
constexpr std::int64_t setup_work = 100'000;
constexpr std::int64_t work_for_a_pair = 20;
constexpr std::int64_t longest_turn = 1'000'000'000;

class Solver {
 public:
  Solver(const AutoOptions& options, const Instance& instance, TimePrices prices,
         Incumbent& incumbent, Random& random)
      : options_(options),
        instance_(instance),
        prices_(std::move(prices)),
        incumbent_(incumbent),
        random_(random),
        chains_(instance, prices_, random),
        narrow_(instance, prices_, incumbent, random),
        prover_(instance, prices_, incumbent) {}

  Answer solve(Budget& budget) {
    const Pace pace{setup_work + work_for_a_pair * std::ssize(instance_.times), options_.growth,
                    longest_turn};
    const auto finished = [&] { return incumbent_.proven() || budget.exhausted(); };
    take_turns(pace, budget, finished, [&](int round, std::int64_t turn) {
      const bool is_early = round < options_.early_rounds;
      if (options_.job_limits && !is_early && !limits_tried_) price_job_limits(budget);
      if (incumbent_.proven()) return;
      const Time before = incumbent_.value();
      if (options_.chains) search_locally(round, budget.part(options_.chains.of(turn)));
      stalled_ = incumbent_.value() == before;
      if (options_.repacking) search_narrowly(options_.repacking.of(turn), budget);
      if (stalled_ || !is_early) prove(options_.exact.of(turn), budget);
    });
    Answer answer = incumbent_.answer({{"nodes", static_cast<double>(prover_.nodes())}});
    answer.text_metrics = incumbent_.credits().measurements();
    return answer;
  }

 private:
  Pairs shortlist_within(Time capacity, std::int64_t width) {
    return shortlist(affordable_pairs(instance_, prices_, capacity), prices_,
                     static_cast<int>(width), random_);
  }

  /// Clp cannot be held to a budget, so it waits until as much has been spent as it usually takes.
  void price_job_limits(Budget& budget) {
    const std::int64_t work = usual_lp_work(instance_);
    if (budget.spent() < work || budget.left() < work) return;
    limits_tried_ = true;
    const Time capacity = incumbent_.value();
    const auto limits = tight_job_limits(instance_, capacity, budget.stop());
    if (!limits) return;
    auto prices =
        prices_with_limits(instance_, capacity, shortlist_within(capacity, options_.lp_shortlist),
                           *limits, budget.stop());
    budget.spend(work);
    if (!prices || prices->total <= prices_.total) return;
    prices_ = std::move(*prices);
    incumbent_.credit("job_limits");
    prover_.follow_prices();
  }

  Solution start() {
    if (chains_.machine_of().empty()) {
      // The incumbent's own makespan leaves every job a pair.
      return first_fit_schedule(shortlist_within(incumbent_.value(), options_.shortlist),
                                instance_.machines, incumbent_.bound());
    }
    return (stalled_ ? prover_.suggestion() : std::nullopt).value_or(chains_.machine_of());
  }

  /// Rounds differ in how many machines a job may try, and in how far below the incumbent they aim.
  void search_locally(int round, Budget&& budget) {
    incumbent_.credit("chains");
    Solution first = start();
    chains_.restart(
        shortlist_within(incumbent_.value() - 1, options_.shortlist + round % options_.widths),
        std::move(first));
    budget.spend(4 * std::ssize(instance_.times));
    while (!incumbent_.proven() && !budget.exhausted()) {
      const Time highest = incumbent_.value() - 1;
      chains_.reach(highest - ((highest - incumbent_.bound()) >> (1 + round % options_.depths)),
                    incumbent_, budget);
    }
  }

  /// It saves its turns until they are enough for one call.
  void search_narrowly(std::int64_t turn, Budget& budget) {
    narrow_credit_ = std::min(narrow_credit_ + turn, Budget::unlimited / 2);
    if (narrow_credit_ < narrow_.least_work()) return;
    incumbent_.credit("repacking");
    Budget part = budget.part(narrow_credit_);
    narrow_.work(part);
    narrow_credit_ -= part.spent();
  }

  /// What the prover overruns comes off its next turns.
  void prove(std::int64_t turn, Budget& budget) {
    prover_credit_ += turn;
    if (prover_credit_ <= 0) return;
    Budget part = budget.part(prover_credit_);
    incumbent_.credit("exact");
    prover_.work(part);
    prover_credit_ -= part.spent();
  }

  AutoOptions options_;
  const Instance& instance_;
  TimePrices prices_;
  Incumbent& incumbent_;
  Random& random_;
  ChainSearch chains_;
  NarrowSearch narrow_;
  Prover prover_;
  bool stalled_ = false;
  bool limits_tried_ = false;
  std::int64_t narrow_credit_ = 0;
  std::int64_t prover_credit_ = 0;
};

/// Nothing unless each job takes the same time on every machine.
std::optional<identical::Instance> as_identical(const Instance& instance) {
  identical::Instance alike{.machines = instance.machines};
  for (int job = 0; job < instance.jobs(); ++job) {
    for (int machine = 1; machine < instance.machines; ++machine) {
      if (instance.time(job, machine) != instance.time(job, 0)) return std::nullopt;
    }
    alike.sizes.push_back(instance.time(job, 0));
  }
  return alike;
}

Answer solve_automatically(const Instance& instance, Run& run) {
  Budget budget(run.settings.integer("effort"), run.stop);
  const AutoOptions options(run.settings);
  if (const auto alike = options.identical ? as_identical(instance) : std::nullopt) {
    Answer answer = identical::solve_automatically(Sense::minimise, *alike, run, budget);
    answer.metrics = {{"nodes", 0}};
    return answer;
  }
  Incumbent incumbent(instance);
  incumbent.report_to(run);
  incumbent.offer(earliest_finish_schedule(instance));
  incumbent.offer(fastest_machine_schedule(instance));
  if (!run.stop.requested()) incumbent.offer(longest_first_schedule(instance));
  const TimePrices prices = find_prices(instance, incumbent.value(), budget);
  incumbent.credit("prices");
  incumbent.offer(prices.cheapest);
  return Solver(options, instance, prices, incumbent, run.random).solve(budget);
}

}  // namespace

Algorithm automatic() {
  return {.name = "auto",
          .summary = "ejection chains, and an exact search on the knapsack relaxation",
          .revision = revision_with(3, {identical::auto_revision}),
          .parameters = parameters_of<AutoOptions>(2'000'000'000),
          .metrics = Credits::metrics({{"nodes", "nodes searched", Better::lower}}),
          .solve = solve_automatically,
          .is_recommended = true};
}

}  // namespace fairgrid::unrelated_machines
