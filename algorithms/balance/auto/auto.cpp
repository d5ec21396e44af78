// Starts from counting and a greedy schedule. Then local and exact searches take turns of growing
// work, until the incumbent meets the bound.
#include "algorithms/balance/auto/auto.hpp"

#include <cmath>
#include <map>

#include "algorithms/balance/auto/cover.hpp"
#include "algorithms/balance/auto/ejection.hpp"
#include "algorithms/balance/auto/level.hpp"
#include "algorithms/balance/auto/move_search.hpp"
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

/// It shows nothing for a long time, and then closes the gap at once, so its share never shrinks.
constexpr std::string_view patient_method = "patterns";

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

  /// Gives a method its share of the turn: more while it narrows the gap, and less while it does
  /// not.
  void use(const char* name, Share share, std::int64_t turn,
           const std::function<void(Budget&)>& method) {
    if (!share || finished()) return;
    incumbent_.credit(name);
    const double before = incumbent_.value();
    const double bound_before = incumbent_.bound();
    double& favour = favours_.try_emplace(name, 1).first->second;
    Budget part = budget_.part(Share{share.turns * favour}.of(turn));
    method(part);
    const bool has_gained = incumbent_.value() != before || incumbent_.bound() != bound_before;
    if (turn >= least_lp_work)
      favour = std::clamp(favour * (has_gained ? 2 : 0.7), name == patient_method ? 1 : 0.25, 3.0);
    if (incumbent_.value() == before || incumbent_.proven()) return;
    incumbent_.credit("counting");
    targets_.decide(targets_.just_past(), {});
  }

  void play(int round, std::int64_t turn) {
    bits_ = std::min(5 + round / 2, 14);
    use("level", options_.level, turn, [&](Budget& part) { level_incumbent(part); });
    use("walk", options_.walk, turn, [&](Budget& part) { walk(part); });
    use("ejection", options_.ejection, turn, [&](Budget& part) { eject(part); });
    if (rules_.limits.moves != no_limit)
      use("moves", options_.moves, turn, [&](Budget& part) { close_gap(part, search_moves); });
    use("tree", options_.tree, turn, [&](Budget& part) { close_gap(part, search_tree); });
    use("cover", options_.cover, turn, [&](Budget& part) { close_gap(part, search_cover); });
    use("regroup", options_.regroup, turn, [&](Budget& part) { regroup(part); });
    if (turn < least_lp_work) return;
    use("fractions", options_.fractions, turn, [&](Budget& part) { weigh(part); });
    use("plain", options_.plain, turn, [&](Budget& part) { relax(part); });
    use("patterns", options_.patterns, turn, [&](Budget& part) { price(part); });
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
    for (double stride = instance_.goal == Goal::fewest ? 0 : 1; !finished() && part.spend(1000);) {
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

  void eject(Budget& part) {
    if (instance_.min_jobs || instance_.equal_counts || rules_.limits.moves != no_limit) return;
    const bool has_floors = instance_.goal == Goal::smallest || instance_.goal == Goal::spread;
    const std::int64_t work = part.left();
    while (!finished() && !(has_floors && targets_.has_schedule()) && part.spend(1000)) {
      if (!ejection_ || ejected_from_ != incumbent_.value()) {
        if (!ejection_) ejection_.emplace(model_);
        ejection_->start_from(targets_.has_schedule() ? incumbent_.solution()
                                                      : schedule_.machine_of());
      }
      ejected_from_ = incumbent_.value();
      const std::optional<Limits> limits = targets_.aim_at(targets_.just_past(), random_);
      Budget attempt = part.part(work / 4);
      if (!limits ||
          (ejection_->reach(*limits, random_, attempt) && !targets_.offer(ejection_->machine_of())))
        return;
    }
  }

  void regroup(Budget& part) {
    if (!targets_.has_schedule() || instance_.goal == Goal::fewest || model_.machines < 4) return;
    Schedule schedule(model_, incumbent_.solution());
    for (double stride = random_.below(3) * 0.1; !finished() && !part.exhausted();
         stride = std::min(0.5, 2 * stride + 0.05)) {
      const std::optional<Limits> limits = targets_.aim_at(target_at(stride), random_);
      const bool is_reached = limits && regrouper_.reach(*limits, schedule, random_, part);
      if (!targets_.offer(schedule.machine_of()) || !is_reached) return;
    }
  }

  /// Asks just past the incumbent, which is often optimal, and in the middle of the gap. After a
  /// target that was too hard, it asks near the bound, where the limits are narrow.
  void close_gap(Budget& part, SearchResult (*search)(const Model&, const Limits&, Budget&)) {
    const std::int64_t work = part.left() / 2;
    double too_hard = HUGE_VAL;
    for (bool bisects = false; !finished() && part.spend(1000); bisects = !bisects) {
      const double bound = incumbent_.bound();
      const double target = too_hard < incumbent_.value() ? bound + (too_hard - bound) / 6
                                                          : target_at(bisects ? 0.5 : 0);
      Budget share = part.part(work);
      const Decision decision = targets_.decide(target, [&](const Inquiry& inquiry) {
        return share.exhausted() ? SearchResult() : search(model_, inquiry.narrowed, share);
      });
      if (decision == Decision::refuted) targets_.count();
      if (decision == Decision::unfinished) too_hard = target;
      if (too_hard < incumbent_.bound() + 1 &&
          (decision == Decision::unfinished || too_hard < incumbent_.bound()))
        return;
      if (decision == Decision::unfinished && !targets_.has_schedule()) return;
    }
  }

  Decision ask_lp(double target, bool stops_at_root, Budget& part) {
    const int fewest = instance_.goal == Goal::fewest ? static_cast<int>(incumbent_.bound()) : 0;
    return targets_.decide(target, [&](const Inquiry& inquiry) {
      if (part.exhausted()) return SearchResult();
      remember_schedule();
      return search_patterns(model_, inquiry.asked, inquiry.narrowed,
                             {stops_at_root || inquiry.is_relaxed, fewest}, memory_, part);
    });
  }

  /// Bisects toward the least target that the LP leaves open, which is mostly the optimum.
  void settle_lp_bound(Budget& part) {
    const double near_enough = instance_.goal == Goal::fewest ? 0 : 0.15;
    const auto is_open = [&] {
      return incumbent_.bound() + near_enough * (incumbent_.value() - incumbent_.bound()) <
             lp_open_;
    };
    while (targets_.has_schedule() && is_open() && !finished() && part.spend(1000)) {
      const double target = lp_open_ > targets_.just_past()
                                ? target_at(lp_open_ == HUGE_VAL ? 0.5 : 0)
                                : std::midpoint(incumbent_.bound(), lp_open_);
      const Decision decision = ask_lp(target, true, part);
      if (decision == Decision::refuted) targets_.count();
      if (decision == Decision::unfinished && !part.exhausted())
        lp_open_ = targets_.rounded(target);
    }
  }

  /// Searches near the LP's bound, and then just past the incumbent.
  void price(Budget& part) {
    settle_lp_bound(part);
    for (double share = instance_.goal == Goal::fewest ? 0 : 1 - random_.below(3) / 4.0;
         !finished() && part.spend(1000);) {
      Budget most = part.part(share == 0 ? part.left() : part.left() / 3 * 2);
      const double target = std::min(std::max(target_at(share), lp_open_), targets_.just_past());
      const Decision decision = ask_lp(target, false, most);
      if (decision == Decision::unfinished && share == 0) return;
      if (decision != Decision::found) share = 0;
    }
  }

  /// Each refutation's weights refute further targets by counting.
  void weigh(Budget& part) {
    if (instance_.goal == Goal::fewest) return;
    const auto search = [&](const Inquiry& inquiry) -> SearchResult {
      if (part.exhausted()) return {};
      std::optional<Weighing> weighing = weigh_fractions(model_, inquiry.narrowed, part);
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
  std::optional<EjectionSearch> ejection_;
  double ejected_from_ = HUGE_VAL;
  Regrouper regrouper_;
  /// The least target that the pattern LP is known not to refute.
  double lp_open_ = HUGE_VAL;
  std::map<std::string_view, double> favours_;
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
          .summary = "counting, local search by exact splits, and exact searches",
          .revision = revision_with(4, {identical::fewest_revision}),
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
