// Reduces the instance and bounds it. Then local search and the exact searches take turns of
// growing work, until the incumbent meets the bound.
#include <numeric>

#include "algorithms/identical/rebalance.hpp"
#include "algorithms/identical/walk.hpp"
#include "algorithms/machine_covering/auto/greedy_cover.hpp"
#include "algorithms/machine_covering/auto/lifted_bounds.hpp"
#include "algorithms/machine_covering/auto/pattern_search.hpp"
#include "algorithms/machine_covering/auto/reduction.hpp"
#include "algorithms/machine_covering/auto/subset_search.hpp"
#include "algorithms/machine_covering/bounds.hpp"
#include "algorithms/machine_covering/problem.hpp"

namespace fairgrid::machine_covering {
namespace {

/// The first turn pays for a pass over the jobs and a few splits of every machine, which settle
/// most instances.
constexpr std::int64_t setup_work = 100'000;
constexpr std::int64_t work_for_a_job = 100;
constexpr std::int64_t work_for_a_machine = 20'000;
/// The exact searches get more than the local one. The subset search gets most, since it starts
/// afresh in each round.
constexpr int turns_for_subsets = 4;
constexpr int turns_for_patterns = 2;

class Solver {
 public:
  Solver(Incumbent& incumbent, Random& random, Budget& budget)
      : incumbent_(incumbent), instance_(incumbent.instance()), random_(random), budget_(budget) {}

  void run() {
    if (finished()) return;
    incumbent_.tighten(best_sand_bound(instance_.sizes, instance_.machines));
    incumbent_.tighten(subset_sum_bound(instance_.sizes, incumbent_.bound()));
    if (suits_greedy_cover()) cover_greedily(incumbent_, budget_);
    const Pace pace{setup_work + work_for_a_job * instance_.jobs() +
                    work_for_a_machine * instance_.machines};
    take_turns(
        pace, [&] { return finished(); },
        [&](int round, std::int64_t turn) {
          search_locally(round, turn);
          if (!finished() && suits_subsets()) {
            Budget part = budget_.part(turns_for_subsets * turn);
            search_subsets(incumbent_, part);
          }
          if (!finished() && PatternSearch::suits(instance_))
            search_patterns(turns_for_patterns * turn);
        });
  }

 private:
  [[nodiscard]] bool finished() const { return incumbent_.proven() || budget_.exhausted(); }

  /// Re-splitting pairs is slow to level many machines, and has little choice among few jobs.
  [[nodiscard]] bool suits_greedy_cover() const {
    constexpr int many_machines = 100;
    constexpr int many_jobs_a_machine = 8;
    return instance_.machines >= many_machines &&
           instance_.jobs() / instance_.machines < many_jobs_a_machine;
  }

  /// Among many small sizes, too many subsets share a sum.
  [[nodiscard]] bool suits_subsets() const {
    constexpr int few_jobs = 16;
    constexpr Size small_size = 2000;
    return instance_.jobs() <= few_jobs ||
           (instance_.jobs() <= most_jobs_for_subsets && instance_.sizes[0] > small_size);
  }

  void search_locally(int round, std::int64_t turn) {
    if (schedule_reached_ < incumbent_.value()) {
      schedule_.emplace(instance_, incumbent_.solution());
    }
    {
      Budget part = budget_.part(turn / 2);
      rebalance_and_offer(round, part);
    }
    Budget part = budget_.part(turn);
    while (!incumbent_.proven() && !part.exhausted() &&
           walk_to(incumbent_.value() + 1, *schedule_, random_, part)) {
      rebalance_and_offer(0, part);
    }
    schedule_reached_ = incumbent_.value();
  }

  void rebalance_and_offer(int strength, Budget& part) {
    rebalance(*schedule_, incumbent_.bound(), strength, random_, part);
    if (schedule_->smallest_load() <= incumbent_.value()) return;
    incumbent_.offer(schedule_->machine_of());
    part.spend(20 * Size{instance_.jobs()});
  }

  void search_patterns(std::int64_t turn) {
    Budget part = budget_.part(turn);
    close_gap(incumbent_, part, [&](Size target) {
      if (!patterns_ || patterns_->target() != target) {
        patterns_.emplace(incumbent_, target, budget_.stop());
      }
      return patterns_->decide(part);
    });
  }

  Incumbent& incumbent_;
  const Instance& instance_;
  Random& random_;
  Budget& budget_;
  std::optional<Schedule> schedule_;
  /// The incumbent's value after the local search's last turn.
  Size schedule_reached_ = -1;
  std::optional<PatternSearch> patterns_;
};

/// For a stop that comes before the jobs are even sorted.
Answer deal_in_turn(const Instance& instance) {
  Solution machine_of(instance.jobs());
  for (int job = 0; job < instance.jobs(); ++job) machine_of[job] = job % instance.machines;
  const Size mean = std::reduce(instance.sizes.begin(), instance.sizes.end()) / instance.machines;
  return {.solution = std::move(machine_of), .bound = mean};
}

Answer solve_automatically(const Instance& instance, Run& run) {
  const std::optional<SortedJobs> sorted = SortedJobs::unless_stopped(instance, run.stop);
  if (!sorted) return deal_in_turn(instance);
  const Reduction reduction(*sorted);
  const Instance& kernel = reduction.kernel;
  // The cap is no bound on the kernel, so the searches must not see it.
  Incumbent incumbent(kernel, counting_bound(kernel.sizes, kernel.machines), run.stop);
  if (incumbent.value() * reduction.divisor < reduction.cap) {
    Budget budget(run.settings.integer("effort"), run.stop);
    Solver(incumbent, run.random, budget).run();
  }
  return {.solution = sorted->by_job(reduction.expand(incumbent.solution())),
          .bound = std::min(reduction.cap, incumbent.bound() * reduction.divisor)};
}

}  // namespace

Algorithm automatic() {
  return {.name = "auto",
          .summary = "reductions, bounds, subset-sum local search and two exact searches",
          .parameters = {Parameter::effort(500'000'000)},
          .solve = solve_automatically};
}

}  // namespace fairgrid::machine_covering
