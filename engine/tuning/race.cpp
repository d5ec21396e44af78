#include "engine/tuning/race.hpp"

#include <algorithm>
#include <numeric>

#include "algorithms/core/errors.hpp"
#include "algorithms/core/portable_math.hpp"
#include "algorithms/search/sorting.hpp"

namespace fairgrid {
namespace {

/// Rounds grow with the runs spent. So the model learns often at first, and later many ranks have
/// work.
constexpr int first_round_runs = 14;
constexpr int runs_for_a_longer_round = 14;
constexpr int newcomer_percent = 45;
/// A challenger's runs grow by this factor from round to round.
constexpr int rung_factor = 4;
/// A candidate gets more runs while it would beat the leader with this many deviations of luck.
constexpr double challenger_hope = 1;
/// The model's time is cubic in these.
constexpr std::size_t most_modelled = 160;
constexpr int tries_for_a_proposal = 48;
/// A heat that none has answered is given up after so many candidates.
constexpr std::size_t most_probes = 6;
/// A run is cut once its candidate has taken this many times the leader's time on the same heats.
constexpr double cap_factor = 2;
constexpr double shortest_cap = 0.05;

int round_runs(int spent) { return first_round_runs + spent / runs_for_a_longer_round; }

/// NaN would not do as a key.
std::vector<double> identity_of(const SpacePoint& point) {
  std::vector<double> values = point.values;
  std::ranges::replace_if(
      values, [](double value) { return std::isnan(value); }, INFINITY);
  return values;
}

}  // namespace

Race::Race(const Space& space, const std::vector<SpacePoint>& starts, Rules rules)
    : space_(space), rules_(rules), random_(rules.seed), model_(space.dimensions()) {
  for (const SpacePoint& start : starts) enter(start);
  if (starts.empty()) {
    const auto middle = space.point_near(std::vector(space.dimensions().size(), 0.5), random_);
    enter(middle ? *middle : space.draw(random_));
  }
  // Until there is a leader no run has a cap, so a race for time starts with few.
  const int first_field = rules.is_time ? 3 : first_round_runs;
  for (int draws = 0; draws < 100 && std::ssize(candidates_) < first_field; ++draws)
    enter(space.draw(random_));
  for (int candidate = 0; candidate < std::ssize(candidates_); ++candidate)
    round_.push_back({candidate, 0});
  propose();
}

int Race::enter(SpacePoint point) {
  const auto [known, is_new] = numbers_.try_emplace(identity_of(point), candidates_.size());
  // Newcomers start on different heats, lest the model learn one instance's quirks.
  const int heats = candidates_.empty() ? 1 : std::max(1, candidates_[leader_].runs());
  if (is_new) candidates_.push_back({std::move(point), known->second % heats});
  return known->second;
}

int Race::heats_wanted() const {
  const int by_now = 2 + static_cast<int>(0.8 * std::sqrt(spent_));
  return std::min(std::max(by_now, candidates_[leader_].runs()), rules_.most_heats);
}

/// Adds the wishes that would bring the candidate to so many runs.
void Race::wish_for(int candidate, int runs, std::vector<Wish>& wishes) const {
  const Candidate& own = candidates_[candidate];
  const std::map<int, Score>& leading = candidates_[leader_].scores;
  const std::size_t first = wishes.size();
  double allowed = 0;
  const auto add_allowance = [&](int heat) {
    allowed += leading.contains(heat) ? cap_factor * leading.at(heat).cost : NAN;
  };
  for (const auto& [heat, score] : own.scores) {
    add_allowance(heat);
    allowed -= score.cost;
  }
  // The leader's heats come first, since the others have nothing to be held against.
  const int known = std::max(1, candidates_[leader_].runs());
  for (int turn = 0, count = own.runs(); count < runs; ++turn) {
    const int heat = turn < known ? (own.first_heat + turn) % known : turn;
    if (own.scores.contains(heat)) continue;
    wishes.push_back({candidate, heat});
    if (turn < known) add_allowance(heat);
    ++count;
  }
  if (!rules_.is_time || candidate == leader_ || std::isnan(allowed)) return;
  for (Wish& wish : std::span(wishes).subspan(first)) {
    if (wish.heat < known) wish.cap = std::max(allowed, shortest_cap);
  }
}

void Race::score(const Wish& wish, Score score) {
  Candidate& candidate = candidates_[wish.candidate];
  if (candidate.scores.insert_or_assign(wish.heat, score).second) ++spent_;
  candidate.was_cut = candidate.was_cut || score.tier == Score::Tier::cut;
}

void Race::conclude(bool goes_on) {
  round_.clear();
  choose_leader(heats_led_);
  heats_led_ = candidates_[leader_].runs();
  fit_model();
  if (goes_on) plan_round();
}

void Race::choose_leader(int heats) {
  yardstick_.emplace(candidates_, candidates_[leader_], rules_.is_time);
  for (int index = 0; index < std::ssize(candidates_); ++index) {
    const Candidate& candidate = candidates_[index];
    const bool has_run_all =
        candidate.runs() > 0 &&
        std::distance(candidate.scores.begin(), candidate.scores.lower_bound(heats)) == heats;
    if (has_run_all && !candidate.was_cut && yardstick_->duel(candidate, candidates_[leader_]) > 0)
      leader_ = index;
  }
  yardstick_.emplace(candidates_, candidates_[leader_], rules_.is_time);
}

void Race::fit_model() {
  std::vector<int> modelled;
  for (int index = static_cast<int>(candidates_.size()) - 1; index >= 0; --index) {
    if (candidates_[index].runs() > 0) modelled.push_back(index);
  }
  // Half of the room goes to those with most runs, and the rest to the latest.
  if (modelled.size() > most_modelled) {
    std::ranges::stable_sort(modelled, std::greater{}, [&](int index) {
      return index == leader_ ? INT32_MAX : candidates_[index].runs();
    });
    std::sort(modelled.begin() + most_modelled / 2, modelled.end(), std::greater{});
    modelled.resize(most_modelled);
  }
  std::vector<Surrogate::Observation> observations;
  std::vector<double> sizes;
  for (const int index : modelled) {
    const Candidate& candidate = candidates_[index];
    observations.push_back(
        {candidate.point.places, yardstick_->mean_of(candidate.scores), candidate.runs()});
    if (observations.back().score != 0) sizes.push_back(std::abs(observations.back().score));
  }
  // Terrible scores are drawn in, or the model would spend itself on them.
  std::ranges::sort(sizes);
  const double usual = sizes.empty() ? 1 : sizes[sizes.size() / 2];
  for (Surrogate::Observation& each : observations) {
    const double size = std::abs(each.score) / usual;
    each.score = std::copysign(portable_log(size + std::sqrt(size * size + 1)), each.score);
  }
  model_.fit(std::move(observations));

  const Candidate& leader = candidates_[leader_];
  const double to_beat =
      model_.belief_in(std::ranges::find(modelled, leader_) - modelled.begin()).mean;
  std::vector<Keyed> by_mean;
  std::vector<Keyed> by_hope;
  for (std::size_t place = 0; place < modelled.size(); ++place) {
    const auto [mean, deviation] = model_.belief_in(place);
    const Candidate& candidate = candidates_[modelled[place]];
    const int reliability = yardstick_->duel(candidate, leader, true);
    if (reliability < 0 || candidate.was_cut) continue;
    by_mean.emplace_back(mean, modelled[place]);
    // One that answers where the leader does not comes first.
    const double hope = mean - (reliability > 0 ? 1000 : challenger_hope * deviation);
    const bool is_ahead = yardstick_->duel(candidate, leader) > 0;
    if (modelled[place] != leader_ && (hope < to_beat || is_ahead))
      by_hope.emplace_back(hope, modelled[place]);
  }
  elite_ = sorted_by_key(std::move(by_mean), {});
  challengers_ = sorted_by_key(std::move(by_hope), {});
}

/// Changes a few parameters, each by a step of any size.
std::optional<SpacePoint> Race::varied(const SpacePoint& point) {
  std::vector<double> places = point.places;
  for (auto changes = 1 + random_.below(2 + places.size() / 8); changes > 0; --changes) {
    std::size_t index = random_.below(places.size());
    for (int tries = 0; tries < 8 && std::isnan(places[index]); ++tries)
      index = random_.below(places.size());
    const bool jumps =
        space_.dimensions()[index].kind == Dimension::Kind::categorical || random_.chance(0.2);
    const double step = random_.normal(0, random_.chance(0.5) ? 0.05 : 0.2);
    places[index] = jumps ? random_.real() : std::clamp(places[index] + step, 0.0, 1.0);
  }
  return space_.point_near(std::move(places), random_);
}

/// Climbs the model's hopes from one of the best candidates. Proposals differ in how much they
/// hope for from what the model does not know, and a few ignore it.
std::optional<SpacePoint> Race::proposal() {
  const auto is_new = [&](const SpacePoint& point) {
    return !numbers_.contains(identity_of(point));
  };
  const bool is_blind = elite_.empty() || random_.chance(0.05 + 10.0 / (20 + spent_));
  std::optional<SpacePoint> best;
  if (!is_blind) {
    const double deviations = random_.real(0, 2);
    const std::size_t choices = std::min<std::size_t>(elite_.size(), 6);
    const SpacePoint& parent =
        candidates_[elite_[std::min(random_.below(choices), random_.below(choices))]].point;
    double best_hope = INFINITY;
    for (int tries = 0; tries < tries_for_a_proposal; ++tries) {
      std::optional<SpacePoint> point = varied(best ? *best : parent);
      if (!point) continue;
      const double hope = model_.hope_for(point->places, deviations, best_hope);
      if (hope >= best_hope || !is_new(*point)) continue;
      best_hope = hope;
      best = std::move(point);
    }
  }
  for (int tries = 0; !best && tries < tries_for_a_proposal; ++tries) {
    if (SpacePoint point = space_.draw(random_); is_new(point)) best = std::move(point);
  }
  return best;
}

void Race::propose() {
  newcomers_.clear();
  while (std::ssize(newcomers_) < round_runs(spent_) * newcomer_percent / 100) {
    std::optional<SpacePoint> point = proposal();
    if (!point) return;
    newcomers_.push_back(enter(std::move(*point)));
  }
}

/// The model draws candidates to the leader, and so to its failures. This tries a heat that the
/// leader has not answered with the candidate least like all that have failed there.
void Race::probe(int heat) {
  std::vector<const Candidate*> failed;
  for (const Candidate& candidate : candidates_) {
    if (!candidate.scores.contains(heat)) continue;
    if (candidate.scores.at(heat).tier == Score::Tier::answered) return;
    failed.push_back(&candidate);
  }
  std::vector<Keyed> by_likeness;
  for (int index = 0; failed.size() < most_probes && index < std::ssize(candidates_); ++index) {
    const Candidate& candidate = candidates_[index];
    if (candidate.runs() == 0 || !candidate.has_always_answered() ||
        std::ranges::count(round_, index, &Wish::candidate) > 0)
      continue;
    double likeness = 0;
    for (const Candidate* other : failed)
      likeness = std::max(likeness, model_.likeness(candidate.point.places, other->point.places));
    by_likeness.emplace_back(likeness, index);
  }
  if (!by_likeness.empty()) round_.push_back({sorted_by_key(std::move(by_likeness), {})[0], heat});
}

void Race::plan_round() {
  int heats = heats_wanted();
  // Once all settings have been tried, the budget goes into telling the best apart.
  if (newcomers_.empty() && !challengers_.empty()) heats = std::min(heats + 1, rules_.most_heats);
  wish_for(leader_, heats, round_);
  const auto room = round_runs(spent_) - std::ssize(newcomers_);
  for (std::size_t place = 0;
       place < challengers_.size() && (place == 0 || std::ssize(round_) < room); ++place) {
    const int runs = rung_factor * candidates_[challengers_[place]].runs();
    // A rung just short of the top would cost a round for nothing.
    wish_for(challengers_[place], 3 * runs >= 2 * heats ? heats : runs, round_);
  }
  for (const int newcomer : newcomers_) wish_for(newcomer, 1, round_);
  for (const auto& [heat, score] : candidates_[leader_].scores) {
    if (score.tier != Score::Tier::answered) probe(heat);
  }
  propose();
}

std::vector<Wish> Race::guesses(
    const std::function<std::optional<Score>(const Wish&)>& known) const {
  std::vector<Wish> wishes;
  for (const int newcomer : newcomers_) wish_for(newcomer, 1, wishes);
  const int heats = std::min(heats_wanted() + 2, rules_.most_heats);
  if (!yardstick_) return wishes;
  wish_for(leader_, heats, wishes);

  std::set<int> field(newcomers_.begin(), newcomers_.end());
  for (const Wish& wish : round_) field.insert(wish.candidate);
  field.insert(challengers_.begin(), challengers_.end());
  std::vector<Keyed> by_score;
  std::map<int, std::vector<Wish>> next_rung;
  for (const int index : field) {
    std::vector<Wish> all;
    wish_for(index, heats, all);
    std::map<int, Score> scores = candidates_[index].scores;
    for (const Wish& wish : all) {
      const auto score = wish.heat < candidates_[leader_].runs() ? known(wish) : std::nullopt;
      if (score) scores[wish.heat] = *score;
    }
    if (scores.empty()) continue;
    const auto asked = std::ranges::count(round_, index, &Wish::candidate);
    const auto runs = rung_factor * std::max<std::size_t>(1, candidates_[index].runs() + asked);
    if (3 * runs < 2 * static_cast<std::size_t>(heats))
      all.resize(runs - candidates_[index].runs());
    next_rung[index] = std::move(all);
    by_score.emplace_back(yardstick_->mean_of(scores), index);
  }
  const std::size_t most =
      wishes.size() + round_.size() + 2 * static_cast<std::size_t>(round_runs(spent_));
  for (const int index : sorted_by_key(std::move(by_score), {})) {
    if (wishes.size() < most)
      wishes.insert(wishes.end(), next_rung[index].begin(), next_rung[index].end());
  }
  return wishes;
}

std::vector<int> Race::path_to_leader(std::size_t most_steps) {
  const SpacePoint goal = candidates_[leader_].point;
  std::vector<int> path{0};
  while (path.back() != leader_ && path.size() <= most_steps) {
    const SpacePoint from = candidates_[path.back()].point;
    std::optional<SpacePoint> best;
    double best_mean = INFINITY;
    for (std::size_t changed = 0; changed < goal.places.size(); ++changed) {
      if (std::isnan(from.values[changed] - goal.values[changed]) ||
          from.values[changed] == goal.values[changed])
        continue;
      // A parameter that the change makes active takes the leader's value.
      Settings values = space_.settings_of(goal);
      const std::string& name = space_.dimensions()[changed].name;
      for (const auto& [other, value] : space_.settings_of(from)) {
        if (other != name) values.set(other, value);
      }
      try {
        SpacePoint point = space_.point_of(values);
        const double mean = model_.hope_for(point.places, 0);
        if (mean >= best_mean) continue;
        best_mean = mean;
        best = std::move(point);
      } catch (const InputError&) {
        continue;  // This change is allowed only after some other.
      }
    }
    if (!best) break;
    path.push_back(enter(std::move(*best)));
  }
  if (path.back() != leader_) path.push_back(leader_);
  return path;
}

}  // namespace fairgrid
