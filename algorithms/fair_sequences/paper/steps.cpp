#include "algorithms/fair_sequences/paper/steps.hpp"

#include <algorithm>
#include <limits>

#include "algorithms/fair_sequences/paper/moves.hpp"

namespace fairgrid::fair_sequences {
namespace {

/// Above the rounding error of a change in variability.
constexpr double least_gain = 1e-8;

/// A move improves if it lowers the largest product that it touches: inequalities (1) and (2).
/// With `ties`, it improves if it keeps that product and lowers the response time variability.
template <class Variability>
bool improves(const Effect& effect, bool ties, Variability change) {
  return ties ? effect.after == effect.before && change() < -least_gain
              : effect.after < effect.before;
}

/// Makes the first improving flip of a dominant interval's symbol into that interval.
bool flip_into(Tables& tables, int start, bool ties) {
  const int symbol = tables.symbol_at(start);
  const int end = tables.next(symbol, start);
  for (int place = tables.after(start); place != end; place = tables.after(place)) {
    if (tables.copies(tables.symbol_at(place)) == 1) continue;
    if (improves(flip_effect(tables, place, symbol), ties,
                 [&] { return flip_variability(tables, place, symbol); })) {
      tables.flip(place, symbol);
      return true;
    }
  }
  return false;
}

bool shift_at(Tables& tables, int place, bool ties) {
  if (tables.symbol_at(place) == tables.symbol_at(tables.after(place)) ||
      !improves(shift_effect(tables, place), ties,
                [&] { return shift_variability(tables, place); })) {
    return false;
  }
  tables.shift_one(place);
  return true;
}

/// Goes round the sequence until a whole turn makes no move, and says whether any was made.
template <class Move>
bool first_improving(Tables& tables, Stop stop, Move move_at) {
  bool improved = false;
  for (int place = 0, idle = 0; idle < tables.length() && !stop.requested();
       place = tables.after(place)) {
    const bool moved = move_at(place);
    improved = improved || moved;
    idle = moved ? 0 : idle + 1;
  }
  return improved;
}

/// Flips, then shifts, until neither improves. Says whether any move was made.
bool alternate(Tables& tables, bool ties, Stop stop) {
  const auto flip = [&](int place) {
    return tables.is_dominant(place) && flip_into(tables, place, ties);
  };
  const auto shift = [&](int place) { return shift_at(tables, place, ties); };
  bool moved = first_improving(tables, stop, flip);
  while (first_improving(tables, stop, shift)) {
    moved = true;
    if (!first_improving(tables, stop, flip)) break;
  }
  return moved;
}

/// The largest product of all intervals but one.
Cost cost_without(const Tables& tables, int start) {
  Cost cost = 0;
  for (int place = 0; place < tables.length(); ++place) {
    if (place != start) cost = std::max(cost, tables.product(place));
  }
  return cost;
}

/// The largest product among the intervals that change when a copy of the symbol at `start` goes
/// in just before `place`: its own is split, and one of every other symbol grows.
Cost cost_around_insertion(const Tables& tables, int start, int place) {
  const int entering = tables.symbol_at(start);
  const int left = tables.distance(start, place);
  Cost cost = std::max(left, tables.gap(start) + 1 - left) * tables.priorities()[entering];
  for (int symbol = 0; symbol < tables.symbols(); ++symbol) {
    if (symbol == entering) continue;
    const Cost grown = tables.product(tables.previous(symbol, place)) + tables.priorities()[symbol];
    cost = std::max(cost, grown);
  }
  return cost;
}

}  // namespace

void shake(Tables& tables, int flips, Random& random) {
  for (int done = 0; done < flips;) {
    const int place = random.below(tables.length());
    const int leaving = tables.symbol_at(place);
    if (tables.copies(leaving) == 1) continue;
    const int other = random.below(tables.symbols() - 1);
    tables.flip(place, other < leaving ? other : other + 1);
    ++done;
  }
}

void descend(Tables& tables, Stop stop) {
  // The two kinds of move could undo each other for ever, so ties come round again only after the
  // cost has fallen.
  alternate(tables, false, stop);
  Cost cost = 0;
  do {
    cost = tables.cost();
    if (alternate(tables, true, stop)) alternate(tables, false, stop);
  } while (tables.cost() < cost);
}

Solution increase_sequence(const Tables& tables, Stop stop) {
  // Among insertions of equal cost, the one nearest the middle of its interval wins.
  std::pair<Cost, int> best{std::numeric_limits<Cost>::max(), 0};
  int best_place = 0;
  int best_symbol = 0;
  for (int start = 0; start < tables.length() && !stop.requested(); ++start) {
    if (!tables.is_dominant(start)) continue;
    const Cost untouched = cost_without(tables, start);
    for (int left = 1, place = start; left <= tables.gap(start) && !stop.requested(); ++left) {
      place = tables.after(place);
      const std::pair rank{std::max(untouched, cost_around_insertion(tables, start, place)),
                           std::abs(tables.gap(start) + 1 - 2 * left)};
      if (rank >= best) continue;
      best = rank;
      best_place = place;
      best_symbol = tables.symbol_at(start);
    }
  }
  Solution longer = tables.sequence();
  longer.insert(longer.begin() + best_place, best_symbol);
  return longer;
}

}  // namespace fairgrid::fair_sequences
