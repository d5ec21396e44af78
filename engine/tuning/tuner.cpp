#include "engine/tuning/tuner.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "algorithms/core/names.hpp"
#include "io/job/tune/tuning.hpp"

namespace fairgrid {
namespace {

/// One part in so many of the budget is kept for the ablation.
constexpr int parts_to_the_ablation = 14;
constexpr int fewest_ablation_runs = 6;
/// So many runs with no answer at all are a fault of the job, not of the settings.
constexpr int most_fruitless_runs = 100;

std::vector<Task> instances_of(const Plan& plan) {
  std::vector<Task> tasks;
  plan.for_each_task([&](Task task) {
    if (task.slot == 0) tasks.push_back(task);
  });
  return tasks;
}

/// The order rests on the keys, so that it is the same however the job lists them.
std::vector<Task> shuffled_instances(const Plan& plan, std::uint64_t seed) {
  std::vector<Task> tasks = instances_of(plan);
  std::ranges::sort(tasks, {},
                    [&](Task task) { return Random(plan.instance_key(task) + seed).bits(); });
  return tasks;
}

/// 31 bits are a valid seed in every language.
std::int64_t seed_from(std::uint64_t number) {
  return static_cast<std::int64_t>(split_mix(number) >> 33);
}

Race race_of(const Tuning& tuning, const Space& space, bool is_time, std::size_t instances) {
  std::vector<SpacePoint> starts;
  starts.reserve(tuning.starts.size());
  for (const Settings& start : tuning.starts) starts.push_back(space.point_of(start));
  const bool repeats_itself =
      !tuning.entry.command.empty() && !tuning.entry.mentions("{seed}") && !is_time;
  return {space,
          starts,
          {tuning.seed, is_time, repeats_itself ? static_cast<int>(instances) : INT32_MAX}};
}

std::string changes_between(const Settings& before, const Settings& after) {
  std::vector<std::string> changes;
  for (const auto& [name, value] : after) {
    const Value* old = before.find(name);
    if (old == nullptr || *old != value) changes.push_back(name + '=' + to_text(value));
  }
  return join(changes, ", ");
}

}  // namespace

Tuner::Tuner(const Plan& test, Tuning& tuning, const std::vector<Trial>& stored)
    : test_(test),
      tuning_(tuning),
      state_(tuning.state),
      training_(training_plan(test.job(), tuning)),
      instances_(shuffled_instances(training_, tuning.seed)),
      space_(tuning.dimensions, tuning.forbidden),
      book_(test.job(), tuning, stored),
      race_(race_of(tuning, space_, book_.goal().is_time(), instances_.size())) {
  state_ = {.hash = tuning_hash(test.job(), tuning),
            .conditions = conditions_hash(test.job(), tuning),
            .defaults = tuning.defaults.empty() ? space_.settings_of(race_.candidates()[0].point)
                                                : tuning.defaults};
  start_round();
  advance();
}

const TrialBook::Errand& Tuner::errand_for(int candidate, int heat) {
  TrialBook::Errand& errand = errands_[{candidate, heat}];
  if (errand.plan == nullptr) {
    errand =
        book_.errand(space_.settings_of(race_.candidates()[candidate].point), candidate, training_,
                     instances_[heat % instances_.size()], seed_from((tuning_.seed << 32) + heat));
  }
  return errand;
}

/// Whether the race may spend this much more.
bool Tuner::has_budget(std::int64_t runs, double seconds) const {
  const std::int64_t kept = tuning_.budget_runs / parts_to_the_ablation;
  const bool ablates = tuning_.dimensions.size() > 1 && kept >= fewest_ablation_runs;
  const double most_seconds =
      tuning_.budget_seconds.value_or(INFINITY) * (ablates ? 1 - 1.0 / parts_to_the_ablation : 1);
  return state_.runs + runs <= tuning_.budget_runs - (ablates ? kept : 0) &&
         state_.seconds + seconds < most_seconds;
}

double Tuner::mean_seconds() const {
  return state_.seconds / static_cast<double>(std::max<std::int64_t>(1, state_.runs));
}

void Tuner::wait_for(Phase phase, std::vector<Need> needs) {
  phase_ = phase;
  needs_ = std::move(needs);
  counted_ = ordered_ = 0;
  state_.is_finished = phase == Phase::done;
  state_.unused_runs = book_.size() - std::ssize(used_);
}

std::optional<TrialOrder> Tuner::next(bool ahead) {
  const auto fits = [&](std::size_t place) {
    const auto before = static_cast<std::int64_t>(place - counted_);
    return phase_ != Phase::race ||
           has_budget(before + 1, mean_seconds() * static_cast<double>(before));
  };
  const char* purpose = phase_ == Phase::race   ? "race"
                        : phase_ == Phase::test ? "test"
                                                : "ablation";
  for (ordered_ = std::max(ordered_, counted_); ordered_ < needs_.size() && fits(ordered_);
       ++ordered_) {
    if (auto order = book_.order(*needs_[ordered_].errand, needs_[ordered_].cap, purpose))
      return order;
  }
  if (!ahead || phase_ != Phase::race || !fits(needs_.size())) return std::nullopt;
  if (!guesses_) {
    guesses_ = race_.guesses([&](const Wish& wish) {
      const Trial* trial = book_.find(errand_for(wish.candidate, wish.heat).key, wish.cap);
      return trial == nullptr ? std::nullopt : std::optional(book_.score_of(*trial, wish.cap));
    });
    std::ranges::reverse(*guesses_);
  }
  for (; !guesses_->empty(); guesses_->pop_back()) {
    const Wish wish = guesses_->back();
    if (auto order = book_.order(errand_for(wish.candidate, wish.heat), wish.cap, "ahead"))
      return order;
  }
  return std::nullopt;
}

Trial Tuner::take(Trial ordered, const Outcome& row) {
  Trial trial = book_.add(std::move(ordered), row);
  // A run that went ahead under too low a cap has to be done again.
  if (std::isfinite(trial.cap_seconds)) ordered_ = 0;
  guesses_.reset();
  advance();
  return trial;
}

void Tuner::give_back(const Trial& ordered) {
  book_.give_back(ordered);
  ordered_ = 0;
}

/// Charges them in their order, so that the budget ends at the same run on any number of ranks.
/// Says whether the phase has all that it will get.
bool Tuner::count_finished_needs() {
  for (; counted_ < needs_.size() && (phase_ != Phase::race || has_budget(1, 0)); ++counted_) {
    const Trial* trial = book_.find(needs_[counted_].errand->key, needs_[counted_].cap);
    if (trial == nullptr) return false;
    if (!used_.insert(trial->key).second && phase_ != Phase::race) continue;
    if (phase_ == Phase::test) continue;
    ++state_.runs;
    state_.seconds += test_.job().limits.counted(trial->wall_seconds, trial->cpu_seconds);
  }
  return true;
}

void Tuner::advance() {
  while (phase_ != Phase::done && count_finished_needs()) {
    if (phase_ == Phase::race) {
      end_round();
    } else if (phase_ == Phase::ablation) {
      end_ablation();
    } else {
      wait_for(Phase::done, {});
    }
  }
}

void Tuner::start_round() {
  std::vector<Need> needs;
  for (const Wish& wish : race_.round())
    needs.push_back({&errand_for(wish.candidate, wish.heat), wish.cap});
  wait_for(Phase::race, std::move(needs));
}

void Tuner::end_round() {
  std::vector<Wish> round = race_.round();
  round.resize(counted_);
  for (std::size_t place = 0; place < round.size(); ++place)
    race_.score(
        round[place],
        book_.score_of(*book_.find(needs_[place].errand->key, round[place].cap), round[place].cap));
  strike_false_claims(round);
  race_.conclude(has_budget(1, 0));
  note_leader();
  const bool has_answer = std::ranges::any_of(race_.candidates(), [](const Candidate& candidate) {
    return std::ranges::any_of(
        candidate.scores, [](const auto& run) { return run.second.tier == Score::Tier::answered; });
  });
  if (!race_.round().empty() && (has_answer || state_.runs < most_fruitless_runs))
    return start_round();
  if (has_answer) return start_ablation();
  const Trial& first = *book_.find(errand_for(0, 0).key);
  state_.failure =
      fmt::format("none of its {} runs gave the goal '{}'. The first, with {}, ended as {}{}{}",
                  state_.runs, tuning_.goal, first.parameters, first.status,
                  first.message.empty() ? "" : ": ", first.message);
  wait_for(Phase::done, {});
}

/// As in the order of runs, a run fails if a solution or the job disproves what it claims.
void Tuner::strike_false_claims(const std::vector<Wish>& round) {
  const RunOrder order(test_.job());
  for (const Wish& wish : round) {
    const TrialBook::Errand& errand = errand_for(wish.candidate, wish.heat);
    const Trial& trial = *book_.find(errand.key, wish.cap);
    const Settings columns = training_.parameters(errand.task.cell);
    const std::string expected =
        columns.has(expected_tag) ? to_text(*columns.find(expected_tag)) : "";
    if ((expected == "yes" || expected == "no") &&
        (trial.verdict == "yes" || trial.verdict == "no") && trial.verdict != expected)
      race_.score(wish, {Score::Tier::failed});
    if (trial.has_failed()) continue;
    if (!std::isnan(trial.objective) || (trial.verdict == "yes" && test_.job().has_check())) {
      double& best = best_found_.try_emplace(trial.instance, trial.objective).first->second;
      if (order.beats(trial.objective, best)) best = trial.objective;
    }
    if (!std::isnan(trial.bound) || trial.verdict == "no" || trial.verdict == "infeasible")
      claims_.push_back({wish, &trial});
  }
  std::erase_if(claims_, [&](const Claim& claim) {
    const auto best = best_found_.find(claim.trial->instance);
    const bool denies_any = claim.trial->verdict == "no" || claim.trial->verdict == "infeasible";
    if (best == best_found_.end() || !(denies_any || order.beats(best->second, claim.trial->bound)))
      return false;
    race_.score(claim.wish, {Score::Tier::failed});
    return true;
  });
}

/// Nothing if it has no value on one of them.
std::optional<double> Tuner::mean_goal(int candidate, const std::vector<int>& heats) {
  double sum = 0;
  for (const int heat : heats) {
    const Trial* trial = book_.find(errand_for(candidate, heat).key);
    sum += trial == nullptr ? missing : trial->goal;
  }
  return if_present(sum / static_cast<double>(heats.size()));
}

void Tuner::note_leader() {
  const Candidate& leader = race_.candidates()[race_.leader()];
  state_.leader = space_.settings_of(leader.point);
  if (leaders_.empty() || leaders_.back() != race_.leader()) {
    leaders_.push_back(race_.leader());
    state_.leads.push_back(
        {.runs = state_.runs, .seconds = state_.seconds, .parameters = values_json(state_.leader)});
  }
  for (std::size_t place = 0; place < leaders_.size(); ++place) {
    std::vector<int> shared;
    for (const auto& [heat, score] : race_.candidates()[leaders_[place]].scores) {
      if (leader.scores.contains(heat)) shared.push_back(heat);
    }
    state_.leads[place].heats = std::ssize(shared);
    state_.leads[place].goal = mean_goal(leaders_[place], shared);
    state_.leads[place].leaders_goal = mean_goal(race_.leader(), shared);
  }
}

void Tuner::start_ablation() {
  const double by_time =
      (tuning_.budget_seconds.value_or(INFINITY) - state_.seconds) / mean_seconds();
  const std::int64_t most =
      std::min(tuning_.budget_runs - state_.runs,
               std::max<std::int64_t>(state_.runs / (parts_to_the_ablation - 1) + 1, 40));
  const auto runs = static_cast<std::int64_t>(std::fmin(static_cast<double>(most), by_time));
  std::vector<Need> needs;
  if (runs >= fewest_ablation_runs && race_.leader() != 0) {
    for (const auto& [heat, score] : race_.candidates()[race_.leader()].scores) {
      if (std::ssize(path_heats_) < std::max<std::int64_t>(2, runs / 5))
        path_heats_.push_back(heat);
    }
    path_ = race_.path_to_leader(runs / path_heats_.size() - 1);
    for (const int candidate : path_) {
      for (const int heat : path_heats_) needs.push_back({&errand_for(candidate, heat)});
    }
  }
  wait_for(Phase::ablation, std::move(needs));
}

void Tuner::end_ablation() {
  Settings before;
  for (const int candidate : path_) {
    Settings values = space_.settings_of(race_.candidates()[candidate].point);
    state_.ablation.push_back({.heats = std::ssize(path_heats_),
                               .parameters = changes_between(before, values),
                               .goal = mean_goal(candidate, path_heats_)});
    before = std::move(values);
  }
  start_test();
}

void Tuner::start_test() {
  const std::vector<std::int64_t>& seeds = tuning_.entry.seeds;
  for (const Task task :
       state_.leader == state_.defaults ? std::vector<Task>() : instances_of(test_)) {
    for (int repeat = 0; repeat < tuning_.entry.repeats; ++repeat) {
      const std::int64_t seed =
          seeds.empty() ? seed_from(test_.instance_key(task) + repeat) : seeds[repeat];
      test_errands_.push_back(book_.errand(state_.defaults, 0, test_, task, seed));
    }
  }
  std::vector<Need> needs;
  needs.reserve(test_errands_.size());
  for (const TrialBook::Errand& errand : test_errands_) needs.push_back({&errand});
  wait_for(Phase::test, std::move(needs));
}

}  // namespace fairgrid
