// Starts from counting and a greedy schedule. Then local and exact searches take turns of growing
// work, until the incumbent meets the bound.
#include "algorithms/balance/auto/auto.hpp"

#include <cmath>

#include "algorithms/balance/auto/cover.hpp"
#include "algorithms/balance/auto/level.hpp"
#include "algorithms/balance/auto/options.hpp"
#include "algorithms/balance/auto/pattern_search.hpp"
#include "algorithms/balance/auto/plain.hpp"
#include "algorithms/balance/auto/regroup.hpp"
#include "algorithms/balance/auto/targets.hpp"
#include "algorithms/balance/auto/tree.hpp"
#include "algorithms/balance/auto/walk.hpp"
#include "algorithms/balance/greedy.hpp"
#include "algorithms/balance/problem.hpp"
#include "algorithms/identical/auto/fewest.hpp"
#include "algorithms/search/turns.hpp"

namespace fairgrid::balance {
namespace {

/// Less work than this does not pay for setting up an LP.
constexpr std::int64_t least_lp_work = 1'000'000;

enum class Wanted { optimum, any_schedule };

class Solver {
 public:
  Solver(const Instance& instance, const Translation& rules, const Settings& options, Run& run,
         Budget& budget)
      : instance_(instance),
        rules_(rules),
        model_(rules.model),
        options_(options),
        random_(run.random),
        budget_(budget),
        targets_(instance, rules, budget),
        incumbent_(targets_.incumbent),
        schedule_(model_, place_greedily(instance, rules, budget.stop())) {
    incumbent_.credit("greedy");
    targets_.offer(schedule_.machine_of());
    if (!incumbent_.proven() || targets_.has_schedule())
      incumbent_.report_to(run, [&](double cost) { return objective_for(instance.goal, cost); });
  }

  Answer solve(Wanted wanted) {
    wanted_ = wanted;
    const Pace pace{20'000 + options_.first_turn * model_.size(), options_.growth,
                    Budget::unlimited / 64};
    take_turns(
        pace, budget_, [&] { return finished(); },
        [&](int round, std::int64_t turn) { play(round, turn); });
    Answer answer{.text_metrics = incumbent_.credits().measurements()};
    if (targets_.has_schedule()) answer.solution = rules_.by_job(incumbent_.solution());
    const double bound = std::min(incumbent_.bound(), incumbent_.value());
    if (bound == HUGE_VAL) answer.conclusion = Conclusion::infeasible;
    if (bound != HUGE_VAL) answer.bound = objective_for(instance_.goal, bound);
    return answer;
  }

 private:
  [[nodiscard]] bool finished() const {
    return incumbent_.proven() || budget_.exhausted() ||
           (wanted_ == Wanted::any_schedule && targets_.has_schedule());
  }

  /// Gives a method its share of the turn.
  void use(const char* name, Share share, std::int64_t turn,
           const std::function<void(Budget&)>& method) {
    if (!share || finished()) return;
    incumbent_.credit(name);
    const double before = incumbent_.value();
    Budget part = budget_.part(share.of(turn));
    method(part);
    if (incumbent_.value() == before || incumbent_.proven()) return;
    incumbent_.credit("counting");
    targets_.decide(targets_.just_past(), {});
  }

  void play(int round, std::int64_t turn) {
    bits_ = std::min(5 + round / 2, 14);
    use("level", options_.level, turn, [&](Budget& part) { level_incumbent(part); });
    use("walk", options_.walk, turn, [&](Budget& part) { walk(part); });
    use("tree", options_.tree, turn, [&](Budget& part) {
      close_gap(part, [&](const Limits&, const Limits& limits, Budget& share) {
        return search_tree(model_, limits, share);
      });
    });
    use("cover", options_.cover, turn, [&](Budget& part) {
      close_gap(part, [&](const Limits&, const Limits& limits, Budget& share) {
        return search_cover(model_, limits, share);
      });
    });
    use("regroup", options_.regroup, turn, [&](Budget& part) { regroup(part); });
    if (turn < least_lp_work) return;
    use("fractions", options_.fractions, turn, [&](Budget& part) { weigh(part); });
    use("plain", options_.plain, turn, [&](Budget& part) { relax(part); });
    use("patterns", options_.patterns, turn, [&](Budget& part) {
      close_gap(part, [&](const Limits& asked, const Limits& limits, Budget& share) {
        remember_schedule();
        return search_patterns(model_, asked, limits, memory_, share);
      });
    });
  }

  void level_incumbent(Budget& part) {
    if (!targets_.has_schedule() || instance_.goal == Goal::fewest) return;
    Schedule schedule(model_, incumbent_.solution());
    level(instance_, rules_.limits, bits_, schedule, random_, part);
    targets_.offer(schedule.machine_of());
  }

  /// A target that lies this share of the way from the incumbent to the bound.
  [[nodiscard]] double target_at(double share) const {
    const double past = targets_.just_past();
    if (!targets_.has_schedule()) return past;
    return std::max(incumbent_.bound(), std::min(past, past - share * (past - incumbent_.bound())));
  }

  /// Aims at the bound, and then ever nearer the incumbent. Each success doubles the stride.
  void walk(Budget& part) {
    const std::int64_t work = part.left();
    for (double stride = 1; !finished() && part.spend(1000);) {
      if (targets_.has_schedule() && walked_from_ != incumbent_.value())
        schedule_ = Schedule(model_, incumbent_.solution());
      walked_from_ = incumbent_.value();
      const double target = target_at(stride);
      const bool is_last = target > targets_.just_past() - 1 && instance_.goal != Goal::spread;
      const std::optional<Limits> limits = targets_.aim_at(target, random_);
      Budget attempt = part.part(is_last ? work / 2 : work / 6);
      if (!limits) attempt.spend(work / 50);
      if (limits && walk_to(instance_, *limits, bits_, schedule_, random_, attempt)) {
        targets_.offer(schedule_.machine_of());
        stride = std::clamp(2 * stride, 0.05, 1.0);
      } else {
        stride = stride > 0.2 ? stride / 3 : 0;
        if (target < targets_.just_past() - 1) walked_from_ = HUGE_VAL;
      }
    }
  }

  void regroup(Budget& part) {
    if (!targets_.has_schedule() || instance_.goal == Goal::fewest || model_.machines < 4) return;
    Schedule schedule(model_, incumbent_.solution());
    for (double stride = 0; !finished() && !part.exhausted();
         stride = std::min(0.5, 2 * stride + 0.05)) {
      const std::optional<Limits> limits = targets_.aim_at(target_at(stride), random_);
      const bool is_reached = limits && regrouper_.reach(*limits, schedule, random_, part);
      if (!targets_.offer(schedule.machine_of()) || !is_reached) return;
    }
  }

  /// Asks just past the incumbent, which is often optimal, and in the middle of the gap. After a
  /// target that was too hard, it asks near the bound, where the limits are narrow.
  void close_gap(Budget& part,
                 const std::function<SearchResult(const Limits&, const Limits&, Budget&)>& search) {
    const std::int64_t work = part.left() / 2;
    double too_hard = HUGE_VAL;
    for (bool bisects = false; !finished() && part.spend(1000); bisects = !bisects) {
      const double bound = incumbent_.bound();
      const double target = too_hard < incumbent_.value() ? bound + (too_hard - bound) / 6
                                                          : target_at(bisects ? 0.5 : 0);
      Budget share = part.part(work);
      const Decision decision =
          targets_.decide(target, [&](const Limits& asked, const Limits& limits) {
            return share.exhausted() ? SearchResult() : search(asked, limits, share);
          });
      if (decision == Decision::refuted) targets_.count();
      if (decision == Decision::unfinished) too_hard = target;
      if (too_hard < incumbent_.bound() + 1 &&
          (decision == Decision::unfinished || too_hard < incumbent_.bound()))
        return;
      if (decision == Decision::unfinished && !targets_.has_schedule()) return;
    }
  }

  /// Each refutation's weights refute further targets by counting.
  void weigh(Budget& part) {
    if (instance_.goal == Goal::fewest) return;
    const auto search = [&](const Limits&, const Limits& limits) -> SearchResult {
      std::optional<Weighing> weighing = weigh_fractions(model_, limits, part);
      if (!weighing) return {};
      targets_.weighings.push_back(std::move(*weighing));
      return {Decision::refuted};
    };
    while (!finished() && !part.exhausted() && weighed_at_ != incumbent_.bound()) {
      const std::size_t known = targets_.weighings.size();
      const double bound = incumbent_.bound();
      targets_.decide(targets_.has_schedule() ? bound : HUGE_VAL, search);
      if (targets_.weighings.size() > known) {
        targets_.count();
        continue;
      }
      if (part.spent() > 0 && targets_.has_schedule()) weighed_at_ = bound;
      return;
    }
  }

  void relax(Budget& part) {
    if (is_relaxation_solved_ || !has_plain_relaxation(instance_, rules_)) return;
    const std::int64_t work = part.left() / (instance_.goal == Goal::spread ? 2 : 1);
    is_relaxation_solved_ = true;
    for (const Goal goal : {Goal::largest, Goal::smallest, Goal::fewest}) {
      if (goal != instance_.goal && (instance_.goal != Goal::spread || goal == Goal::fewest))
        continue;
      Budget share = part.part(work);
      const Answer answer =
          solve_plain(goal, instance_, rules_, {.random = random_}, random_, share);
      is_relaxation_solved_ = is_relaxation_solved_ && !share.exhausted();
      if (std::ranges::max(*answer.solution) < model_.machines) targets_.offer(*answer.solution);
      if (goal == Goal::largest) targets_.learn({HUGE_VAL, *answer.bound});
      if (goal == Goal::smallest) targets_.learn({*answer.bound, 0});
      if (goal == Goal::fewest)
        incumbent_.tighten(*answer.bound > model_.machines ? HUGE_VAL : *answer.bound);
    }
  }

  /// The walk's machines mostly meet the limits, so they give the LP a start.
  void remember_schedule() {
    for (int machine = 0; machine < model_.machines; ++machine) {
      const std::span<const int> items = schedule_.items(machine);
      if (!items.empty())
        std::ranges::sort(
            memory_.patterns.emplace_back(machine, std::vector(items.begin(), items.end())).second);
    }
  }

  const Instance& instance_;
  const Translation& rules_;
  const Model& model_;
  AutoOptions options_;
  Random& random_;
  Budget& budget_;
  Wanted wanted_ = Wanted::optimum;
  Targets targets_;
  IncumbentOf<double, Sense::minimise>& incumbent_;
  /// The walk's, which goes on from turn to turn until the incumbent changes.
  Schedule schedule_;
  double walked_from_ = HUGE_VAL;
  int bits_ = 0;
  Regrouper regrouper_;
  PatternMemory memory_;
  double weighed_at_ = HUGE_VAL;
  bool is_relaxation_solved_ = false;
};

Answer solve_within(const Instance& instance, Wanted wanted, Run& run, Budget& budget) {
  const Translation rules(instance);
  if (rules.is_contradictory)
    return {.text_metrics = Credits().measurements(), .conclusion = Conclusion::infeasible};
  if (wanted == Wanted::optimum && is_plain(instance, rules)) {
    Answer answer = solve_plain(instance.goal, instance, rules, run, run.random, budget);
    // A stop may come before it has a list schedule.
    if (cost_of(instance, rules, *answer.solution)) {
      answer.solution = rules.by_job(*answer.solution);
      return answer;
    }
  }
  return Solver(instance, rules, run.settings, run, budget).solve(wanted);
}

}  // namespace

bool is_refuted(const Instance& instance, Budget& budget) {
  Run run{.random = Random(0), .stop = budget.stop()};
  return solve_within(instance, Wanted::any_schedule, run, budget).conclusion ==
         Conclusion::infeasible;
}

Algorithm automatic() {
  return {.name = "auto",
          .summary = "counting, local search by exact splits, and three exact searches",
          .revision = revision_with(1, {identical::fewest_revision}),
          .parameters = parameters_of<AutoOptions>(2'000'000'000),
          .metrics = Credits::metrics(),
          .solve =
              [](const Instance& instance, Run& run) {
                Budget budget(run.settings.integer("effort"), run.stop);
                return solve_within(instance, Wanted::optimum, run, budget);
              },
          .is_recommended = true};
}

}  // namespace fairgrid::balance
