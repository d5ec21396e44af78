// Reduces the instance and bounds it. Then local search and the exact searches take turns of
// growing work, until the incumbent meets the bound.
#include "algorithms/identical/auto/auto.hpp"

#include <numeric>

#include "algorithms/identical/auto/completion_search.hpp"
#include "algorithms/identical/auto/greedy_fill.hpp"
#include "algorithms/identical/auto/lifted_bounds.hpp"
#include "algorithms/identical/auto/options.hpp"
#include "algorithms/identical/auto/pair_search.hpp"
#include "algorithms/identical/auto/pattern_search.hpp"
#include "algorithms/identical/auto/rebalance.hpp"
#include "algorithms/identical/auto/reduction.hpp"
#include "algorithms/identical/auto/subset_search.hpp"
#include "algorithms/identical/auto/walk.hpp"
#include "algorithms/identical/bounds.hpp"
#include "algorithms/identical/problem.hpp"

namespace fairgrid::identical {
namespace {

/// The first turn pays for a pass over the jobs too.
constexpr std::int64_t setup_work = 100'000;
constexpr std::int64_t work_for_a_job = 100;
constexpr Size wide_size = 1 << 20;

class Solver {
 public:
  Solver(const AutoOptions& options, const Reduction& reduction, Incumbent& incumbent,
         Random& random, Budget& budget)
      : options_(options),
        reduction_(reduction),
        incumbent_(incumbent),
        instance_(incumbent.instance()),
        random_(random),
        budget_(budget) {}

  void run() {
    if (finished()) return;
    if (options_.lifted_bounds) lift_bound();
    incumbent_.credit("greedy_fill");
    if (options_.greedy_fill && suits_greedy_fill()) fill_greedily(incumbent_, budget_);
    const Pace pace{
        setup_work + work_for_a_job * instance_.jobs() + options_.first_turn * instance_.machines,
        options_.growth, Budget::unlimited / 64};
    take_turns(
        pace, budget_, [&] { return finished(); },
        [&](int round, std::int64_t turn) {
          search_locally(round, turn);
          if (options_.subsets && !finished() && SubsetSearch::suits(instance_))
            search_subsets(turn);
          if (options_.completions && !finished()) complete_machines(turn);
          if (options_.patterns && !finished() && PatternTree::suits(instance_))
            search_patterns(turn);
          if (options_.pairs && round >= options_.pairs_wait && PairSearch::suits(instance_))
            search_pairs(turn);
        });
  }

 private:
  void lift_bound() {
    incumbent_.credit("lifted_bounds");
    if (incumbent_.bound().covering())
      incumbent_.tighten(best_sand_bound(instance_.sizes, instance_.machines));
    incumbent_.tighten(subset_sum_bound(instance_.sizes, incumbent_.bound(), incumbent_.value()));
  }

  /// A job that is alone on its machine may settle the objective before the kernel is solved.
  [[nodiscard]] bool finished() const {
    const Sense sense = incumbent_.sense();
    return incumbent_.proven() || budget_.exhausted() ||
           reduction_.restore(sense, incumbent_.value()) ==
               reduction_.restore(sense, incumbent_.bound().load);
  }

  /// Re-splitting pairs is slow to level many machines, and has little choice among few jobs.
  [[nodiscard]] bool suits_greedy_fill() const {
    constexpr int many_machines = 100;
    constexpr int many_jobs_a_machine = 8;
    return instance_.machines >= many_machines &&
           instance_.jobs() / instance_.machines < many_jobs_a_machine;
  }

  void search_locally(int round, std::int64_t turn) {
    if (schedule_reached_ != incumbent_.value()) {
      schedule_.emplace(instance_, incumbent_.solution());
    }
    if (options_.rebalance) {
      incumbent_.credit("rebalance");
      Budget part = budget_.part(options_.rebalance.of(turn));
      rebalance_and_offer(round, part);
    }
    incumbent_.credit("walk");
    Budget part = budget_.part(options_.walk.of(turn));
    while (!finished() && !part.exhausted() &&
           walk_to(incumbent_.next_target(), *schedule_, random_, part)) {
      rebalance_and_offer(0, part);
    }
    schedule_reached_ = incumbent_.value();
  }

  void rebalance_and_offer(int strength, Budget& part) {
    if (options_.rebalance) rebalance(*schedule_, incumbent_.bound(), strength, random_, part);
    if (!incumbent_.next_target().met_by(worst_load(incumbent_.sense(), schedule_->loads())))
      return;
    incumbent_.offer(schedule_->machine_of());
    part.spend(20 * Size{instance_.jobs()});
  }

  void search_subsets(std::int64_t turn) {
    incumbent_.credit("subsets");
    if (!subsets_) subsets_.emplace(incumbent_);
    const bool wide = subsets_->listing() && instance_.sizes[0] > wide_size;
    Budget part = budget_.part(options_.subsets.of(wide ? options_.wide_subsets.of(turn) : turn));
    subsets_->advance(part);
  }

  void search_patterns(std::int64_t turn) {
    incumbent_.credit("patterns");
    if (!patterns_) patterns_.emplace(incumbent_, budget_.stop());
    Budget part = budget_.part(options_.patterns.of(turn));
    patterns_->advance(part);
  }

  /// Says whether the bound has moved.
  bool follow(SearchResult result) {
    if (result.decision == Decision::found) incumbent_.offer(std::move(result.solution));
    if (result.decision == Decision::refuted) incumbent_.refute(incumbent_.bound());
    return result.decision == Decision::refuted;
  }

  void complete_machines(std::int64_t turn) {
    incumbent_.credit("completions");
    const Stock stock(instance_);
    const int machines = instance_.machines;
    Budget part = budget_.part(
        std::max(options_.completions.of(turn), least_completion_work(instance_.jobs(), machines)));
    while (!finished() && !part.exhausted() &&
           suits_completions(stock, incumbent_.bound(), machines) &&
           follow(decide_by_completions(stock, incumbent_.bound(), machines, random_, part))) {
    }
  }

  /// Each target needs a tree of its own, so this pays only for the last few.
  void search_pairs(std::int64_t turn) {
    constexpr Size few_targets = 16;
    incumbent_.credit("pairs");
    Budget part = budget_.part(options_.pairs.of(turn));
    while (!finished() && !part.exhausted() && incumbent_.gap() <= few_targets) {
      if (!pairs_ || !pairs_->asks(incumbent_.bound(), instance_.machines)) {
        pairs_.emplace(instance_, incumbent_.bound(), incumbent_.solution(), options_.cut_rounds,
                       part.stop());
      }
      if (!follow(pairs_->advance(part))) return;
    }
  }

  AutoOptions options_;
  const Reduction& reduction_;
  Incumbent& incumbent_;
  const Instance& instance_;
  Random& random_;
  Budget& budget_;
  std::optional<Schedule> schedule_;
  /// The incumbent's value after the local search's last turn.
  std::optional<Size> schedule_reached_;
  std::optional<SubsetSearch> subsets_;
  std::optional<PatternSearch> patterns_;
  std::optional<PairSearch> pairs_;
};

/// For a stop that comes before the jobs are even sorted. The mean bounds both objectives.
Answer deal_in_turn(const Instance& instance) {
  Solution machine_of(instance.jobs());
  for (int job = 0; job < instance.jobs(); ++job) machine_of[job] = job % instance.machines;
  const Size mean = std::reduce(instance.sizes.begin(), instance.sizes.end()) / instance.machines;
  return {
      .solution = std::move(machine_of), .bound = mean, .text_metrics = Credits().measurements()};
}

}  // namespace

Answer solve_automatically(Sense sense, const Instance& instance, Run& run, Budget& budget,
                           const Settings& options) {
  const std::optional<SortedJobs> sorted = SortedJobs::unless_stopped(instance, budget.stop());
  if (!sorted) return deal_in_turn(instance);
  const Reduction reduction(*sorted);
  const Instance& kernel = reduction.kernel;
  Incumbent incumbent(kernel, {sense, counting_bound(sense, kernel.sizes, kernel.machines)},
                      budget.stop());
  incumbent.report_to(run, [&](Size load) { return reduction.restore(sense, load); });
  Solver(AutoOptions(options), reduction, incumbent, run.random, budget).run();
  return {.solution = sorted->by_job(reduction.expand(incumbent.solution())),
          .bound = reduction.restore(sense, incumbent.bound().load),
          .text_metrics = incumbent.credits().measurements()};
}

Algorithm automatic(Sense sense) {
  return {.name = "auto",
          .summary = "reductions, bounds, subset-sum local search and four exact searches",
          .revision = auto_revision,
          .parameters = parameters_of<AutoOptions>(500'000'000),
          .metrics = Credits::metrics(),
          .solve =
              [sense](const Instance& instance, Run& run) {
                Budget budget(run.settings.integer("effort"), run.stop);
                return solve_automatically(sense, instance, run, budget, run.settings);
              },
          .is_recommended = true};
}

}  // namespace fairgrid::identical
