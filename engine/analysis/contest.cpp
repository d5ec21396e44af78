#include "engine/analysis/contest.hpp"

#include <algorithm>

namespace fairgrid {

Contest::Contest(const Dataset& data, const std::vector<std::string>& labels) : data_(data) {
  for (const std::size_t entry : data.entries_labelled(labels)) {
    std::size_t instance = 0;
    while (instance < data.instances() && !data.standing(instance, entry)) ++instance;
    if (instance < data.instances()) places_.push_back({entry});
  }
  std::vector<std::pair<Standing, Place*>> field;
  for (std::size_t instance = 0; instance < data.instances() && !places_.empty(); ++instance) {
    field.clear();
    for (Place& place : places_) {
      if (const auto standing = data.standing(instance, place.entry))
        field.emplace_back(*standing, &place);
    }
    if (field.size() < places_.size()) continue;
    instances_.push_back(instance);
    rank(field);
  }
  // Those that are level stand in an order that neither their labels nor the job's order decides.
  std::ranges::sort(places_, {}, [&](const Place& place) {
    return std::pair(place.ranks, entry_hash(data.job().entries[place.entry]));
  });
}

/// A rank is 1, plus those that are better, plus half of those that tie. Ties need not be
/// transitive, so each pair that may tie is compared; the sorting only settles the others.
void Contest::rank(std::vector<std::pair<Standing, Place*>>& field) {
  const RunOrder& order = data_.order();
  const auto key = [&](const auto& one) {
    const Standing& standing = one.first;
    return std::tuple(standing.share(standing.failed), standing.share(standing.unanswered),
                      std::fmin(order.cost(standing.objective()), INFINITY));
  };
  std::ranges::sort(field, {}, key);
  const auto may_tie = [&](std::size_t one, std::size_t other) {
    const auto [failed, unanswered, cost] = key(field[one]);
    const auto [others_failed, others_unanswered, others_cost] = key(field[other]);
    return failed == others_failed && unanswered == others_unanswered &&
           (cost == others_cost || order.are_near(cost, others_cost));
  };
  for (std::size_t own = 0, first = 0; own < field.size(); ++own) {
    while (!may_tie(first, own)) ++first;
    decltype(Place::ranks) ranks;
    ranks.fill(static_cast<double>(first + 1));
    for (std::size_t other = first; other < field.size() && (other <= own || may_tie(own, other));
         ++other) {
      if (other == own) continue;
      const Lead lead = order.compare(field[own].first, field[other].first);
      for (const Depth depth : all_depths)
        ranks[static_cast<int>(depth)] += 0.5 * (1 - lead.at(depth));
    }
    for (std::size_t depth = 0; depth < ranks.size(); ++depth)
      field[own].second->ranks[depth] += ranks[depth];
    const double deviation = ranks[0] - 0.5 * static_cast<double>(field.size() + 1);
    squared_deviations_ += deviation * deviation;
  }
}

std::vector<std::string> Contest::ranking() const {
  std::vector<std::string> labels;
  for (std::size_t place = 0; place < places_.size() && !instances_.empty(); ++place)
    labels.push_back(label(place));
  return labels;
}

double Contest::mean_rank(std::size_t place) const {
  return places_[place].ranks[0] / static_cast<double>(instances_.size());
}

FriedmanTest Contest::friedman_test() const {
  std::vector<double> mean_ranks(places_.size());
  for (std::size_t place = 0; place < places_.size(); ++place) mean_ranks[place] = mean_rank(place);
  return friedman(mean_ranks, instances_.size(), squared_deviations_);
}

Duel Contest::duel(std::size_t place, Depth depth) const {
  Duel duel{.depth = depth};
  for (const std::size_t instance : instances_) {
    const int sign = data_.order()
                         .compare(*data_.standing(instance, places_[0].entry),
                                  *data_.standing(instance, places_[place].entry))
                         .at(depth);
    ++(sign > 0 ? duel.wins : sign < 0 ? duel.losses : duel.ties);
  }
  return duel;
}

Duel Contest::duel_with(std::size_t place) const {
  const auto& own = places_[0].ranks;
  const auto depth =
      std::mismatch(own.begin(), own.end() - 1, places_[place].ranks.begin()).first - own.begin();
  return duel(place, all_depths[depth]);
}

double Contest::corrected(double p_value) const {
  const auto count = static_cast<double>(places_.size());
  return p_value * count * (count - 1) / 2;
}

bool Contest::has_solutions(std::size_t place) const {
  return std::ranges::any_of(instances_, [&](std::size_t instance) {
    return data_.standing(instance, places_[place].entry)->answered() > 0;
  });
}

bool Contest::has_winner() const {
  if (instances_.empty() || !has_solutions(0)) return false;
  for (std::size_t place = 1;
       place < places_.size() && places_[place].ranks[0] == places_[0].ranks[0]; ++place) {
    if (places_[place].ranks == places_[0].ranks) return false;
    // Where each has the better solution somewhere, the noise of the clock must not pick one.
    const Duel deciding = duel_with(place);
    if (deciding.depth == Depth::time && duel(place, Depth::objective).losses > 0 &&
        corrected(deciding.p_value()) >= significance)
      return false;
  }
  return true;
}

}  // namespace fairgrid
