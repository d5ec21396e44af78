#include "algorithms/balance/auto/pair_split.hpp"

#include <cmath>

namespace fairgrid::balance {
namespace {

constexpr int most_flips_drawn = 256;
constexpr int most_flips_in_half = 32;
/// On each side of the ideal, for each sum of the first half.
constexpr int most_matches = 6;

}  // namespace

PairSplitter::PairSplitter(const Instance& instance, Schedule& schedule, Random& random)
    : instance_(instance),
      model_(schedule.model()),
      schedule_(schedule),
      random_(random),
      gains_(most_flips_drawn, model_.dimensions),
      next_(model_.size()),
      seen_in_(model_.size()),
      gain_(model_.dimensions),
      nothing_(model_.dimensions) {}

/// The item, and all that have to make way for it, unless one of them cannot change sides.
void PairSplitter::add_flip(int item) {
  Flip flip{item, item, static_cast<int>(flips_.size()), 0};
  std::ranges::fill(gains_[flip.row], 0);
  seen_in_[item] = round_;
  next_[item] = -1;
  bool is_allowed = true;
  for (; item >= 0; item = next_[item]) {
    const Item& rules = model_.items[item];
    const int from = schedule_.machine_of()[item];
    const int to = one_ + other_ - from;
    is_allowed = is_allowed && rules.allows(to);
    flip.moves += rules.moves_to(to) - rules.moves_to(from);
    add_to(gains_[flip.row], model_.needs[item], to == one_ ? 1 : -1);
    work_ += 15;
    for (const int group : rules.groups) {
      work_ += std::ssize(model_.groups[group]);
      for (const int rival : model_.groups[group]) {
        const int machine = schedule_.machine_of()[rival];
        if ((machine != one_ && machine != other_) || seen_in_[rival] == round_) continue;
        seen_in_[rival] = round_;
        next_[rival] = -1;
        flip.last = next_[flip.last] = rival;
      }
    }
  }
  if (is_allowed) flips_.push_back(flip);
}

void PairSplitter::draw_flips(int wanted) {
  ++round_;
  flips_.clear();
  pool_.clear();
  for (const int machine : {one_, other_}) {
    const std::span<const int> items = schedule_.items(machine);
    const auto count = static_cast<int>(items.size());
    if (count <= 2 * wanted) pool_.insert(pool_.end(), items.begin(), items.end());
    for (int drawn = 0; count > 2 * wanted && drawn < wanted; ++drawn)
      pool_.push_back(items[random_.below(count)]);
  }
  random_.shuffle(pool_);
  work_ += 4 * std::ssize(pool_);
  for (const int item : pool_) {
    if (seen_in_[item] != round_ && std::ssize(flips_) < wanted) add_flip(item);
  }
}

void PairSplitter::join_opposites() {
  const auto gain = [&](const Flip& flip) { return gains_[flip.row][dimension_]; };
  std::ranges::sort(flips_, {},
                    [&](const Flip& flip) { return std::pair(std::abs(gain(flip)), flip.row); });
  work_ += 40 * std::ssize(flips_);
  std::vector<Flip> joined;
  std::vector<Flip> waiting;
  for (Flip flip : flips_) {
    if (waiting.empty() || (gain(waiting.back()) > 0) == (gain(flip) > 0)) {
      waiting.push_back(flip);
      continue;
    }
    add_to(gains_[flip.row], gains_[waiting.back().row]);
    next_[flip.last] = waiting.back().first;
    joined.push_back(
        {flip.first, waiting.back().last, flip.row, flip.moves + waiting.back().moves});
    waiting.pop_back();
  }
  random_.shuffle(joined);
  joined.insert(joined.end(), waiting.begin(), waiting.end());
  flips_ = std::move(joined);
}

double PairSplitter::key_penalty(Size gain) const {
  return penalties_->of_sum(one_, dimension_, schedule_.sums(one_)[dimension_] + gain) +
         penalties_->of_sum(other_, dimension_, schedule_.sums(other_)[dimension_] - gain);
}

double PairSplitter::unevenness(Size gain) const {
  return std::abs(static_cast<double>(gain) - even_gain_);
}

/// The ideal gain has the least penalty, and of those it is nearest to even loads.
void PairSplitter::choose_key() {
  const Limits& limits = *penalties_->limits;
  const auto turning_points = [&](int dimension) {
    const Size mine = schedule_.sums(one_)[dimension];
    const Size theirs = schedule_.sums(other_)[dimension];
    return std::array{limits.least[one_][dimension] - mine, theirs - limits.most[other_][dimension],
                      limits.most[one_][dimension] - mine,
                      theirs - limits.least[other_][dimension]};
  };
  const auto speed = [&](int machine) {
    return static_cast<double>(instance_.speeds.of(machine, 1));
  };
  const auto whole = [&](int machine) {
    return static_cast<double>(schedule_.work(machine) + instance_.initial_loads.of(machine, 0));
  };
  even_gain_ = dimension_ != work_dimension
                   ? static_cast<double>(schedule_.sums(other_)[dimension_] -
                                         schedule_.sums(one_)[dimension_]) /
                         2
                   : (whole(other_) * speed(one_) - whole(one_) * speed(other_)) /
                         (speed(one_) + speed(other_));
  ideal_gain_ = std::llround(even_gain_);
  const auto rank = [&](Size gain) { return std::pair(key_penalty(gain), unevenness(gain)); };
  for (const Size gain : turning_points(dimension_)) {
    if (rank(gain) < rank(ideal_gain_)) ideal_gain_ = gain;
  }

  // Where few counts are allowed, most matches would have another. So one is made part of the key.
  const auto counts = turning_points(count_dimension);
  const Size fewest = std::max(counts[0], counts[1]);
  const Size most = std::min(counts[2], counts[3]);
  const Size step = 4 * model_.total(dimension_) + 4;
  const bool is_keyed = fewest <= most && most - fewest < 2 &&
                        step < (Size{1} << 60) / (model_.total(count_dimension) + 1);
  count_step_ = is_keyed ? step : 0;
  count_gain_ = is_keyed ? random_.between(fewest, most) : 0;
}

void PairSplitter::list_sums(int bits) {
  Size spare_moves = std::max<Size>(0, penalties_->limits->moves - schedule_.moves());
  if (penalties_->limits->moves != no_limit) {
    std::ranges::stable_sort(flips_, {}, [](const Flip& flip) { return std::min(flip.moves, 1); });
    for (const Flip& flip : flips_) spare_moves -= std::min(flip.moves, 0);
    spare_moves = std::min<Size>(spare_moves, 3);
  }
  for (int half = 0; half < 2; ++half) {
    halves_[half].clear();
    sums_[half].assign(1, {});
  }
  for (const Flip& flip : flips_) {
    const int half = static_cast<int>(sums_[1].size() < sums_[0].size());
    std::vector<Sum>& sums = sums_[half];
    if (sums.size() >= std::size_t{1} << bits || halves_[half].size() == most_flips_in_half) return;
    const Size key = gains_[flip.row][dimension_] + count_step_ * gains_[flip.row][count_dimension];
    const std::uint32_t bit = 1U << halves_[half].size();
    halves_[half].push_back(flip);
    shifted_.clear();
    for (const Sum& sum : sums) {
      if (sum.moves + flip.moves <= spare_moves)
        shifted_.push_back({sum.key + key, sum.flips | bit, sum.moves + flip.moves});
    }
    merged_.resize(sums.size() + shifted_.size());
    std::ranges::merge(sums, shifted_, merged_.begin(), {}, &Sum::key, &Sum::key);
    sums.swap(merged_);
    work_ += 20 + 5 * std::ssize(sums);
  }
}

void PairSplitter::try_sums(const Sum& left, const Sum& right, Choice& best) {
  if ((left.flips | right.flips) == 0) return;
  Choice choice{penalties_->of_moves(schedule_.moves() + left.moves + right.moves),
                0,
                {left.flips, right.flips}};
  if (choice.penalty > best.penalty) return;
  std::ranges::fill(gain_, 0);
  for (int half = 0; half < 2; ++half) {
    for (std::uint32_t flips = choice.flips[half]; flips != 0; flips &= flips - 1)
      add_to(gain_, gains_[halves_[half][std::countr_zero(flips)].row]);
  }
  work_ += 20 * model_.dimensions;
  choice.penalty += penalties_->of(one_, schedule_.sums(one_), gain_, nothing_) +
                    penalties_->of(other_, schedule_.sums(other_), nothing_, gain_);
  choice.distance = unevenness(gain_[dimension_]);
  if (std::pair(choice.penalty, choice.distance) < std::pair(best.penalty, best.distance))
    best = choice;
}

void PairSplitter::match_sums(Choice& best) {
  const std::vector<Sum>& rights = sums_[1];
  const Size offset = count_step_ * count_gain_;
  auto above = std::ssize(rights);
  for (const Sum& left : sums_[0]) {
    while (above > 0 && left.key + rights[above - 1].key > offset + ideal_gain_) --above;
    for (const int step : {-1, 1}) {
      auto at = step < 0 ? above - 1 : above;
      for (int tried = 0; tried < most_matches && at >= 0 && at < std::ssize(rights);
           ++tried, at += step) {
        const Size gain = left.key + rights[at].key - offset;
        work_ += 8;
        if (std::abs(gain) > model_.total(dimension_) ||
            std::pair(key_penalty(gain), unevenness(gain)) >=
                std::pair(best.penalty, best.distance))
          break;
        try_sums(left, rights[at], best);
      }
    }
  }
}

bool PairSplitter::split(int one, int other, const Penalties& penalties, int bits, bool sideways,
                         Budget& budget) {
  one_ = one;
  other_ = other;
  penalties_ = &penalties;
  work_ = 150;
  dimension_ = work_dimension;
  for (int dimension = count_dimension + 1; dimension < model_.dimensions; ++dimension) {
    if (penalties.of_sum(one, dimension, schedule_.sums(one)[dimension]) >
        penalties.of_sum(one, dimension_, schedule_.sums(one)[dimension_]))
      dimension_ = dimension;
  }
  const auto items = std::ssize(schedule_.items(one)) + std::ssize(schedule_.items(other));
  const bool counts_moves = penalties.limits->moves != no_limit;
  int joins = 0;
  while (!counts_moves && (3 * bits << joins) <= items && (4 * bits << joins) <= most_flips_drawn)
    ++joins;
  joins = random_.below(joins + 1);
  draw_flips(counts_moves ? 2 * most_flips_in_half : 2 * bits << joins);
  for (; joins > 0; --joins) join_opposites();
  choose_key();
  list_sums(bits);

  const double penalty =
      penalties.of_moves(schedule_.moves()) +
      (penalties.of(one, schedule_.sums(one)) + penalties.of(other, schedule_.sums(other)));
  Choice best{penalty, sideways ? HUGE_VAL : unevenness(0) - 1e-3, {}};
  match_sums(best);
  budget.spend(work_);
  for (int half = 0; half < 2; ++half) {
    for (std::uint32_t flips = best.flips[half]; flips != 0; flips &= flips - 1) {
      for (int item = halves_[half][std::countr_zero(flips)].first; item >= 0; item = next_[item])
        schedule_.move(item, one + other - schedule_.machine_of()[item]);
    }
  }
  return best.penalty < penalty * (1 - 1e-9) || (!sideways && (best.flips[0] | best.flips[1]) != 0);
}

}  // namespace fairgrid::balance
