#include "algorithms/fair_sequences/paper/moves.hpp"

#include <algorithm>
#include <cstdlib>

namespace fairgrid::fair_sequences {
namespace {

void touch(Effect& effect, const Tables& tables, int place) {
  effect.before = std::max(effect.before, tables.product(place));
}

/// Adds the two intervals around a copy that moves by one step, forward or back.
void add_step(Effect& effect, const Tables& tables, int place, int step) {
  const int symbol = tables.symbol_at(place);
  touch(effect, tables, place);
  int longer = tables.length();
  if (tables.copies(symbol) > 1) {
    const int before = tables.previous(symbol, place);
    touch(effect, tables, before);
    longer = std::max(tables.gap(before) + step, tables.gap(place) - step);
  }
  effect.after = std::max(effect.after, longer * tables.priorities()[symbol]);
}

/// |length / copies - gap|, times the copies so that it is whole.
std::int64_t deviation(const Tables& tables, std::int64_t copies, int gap) {
  return std::abs(tables.length() - copies * gap);
}

double step_variability(const Tables& tables, int place, int step) {
  const int symbol = tables.symbol_at(place);
  const int copies = tables.copies(symbol);
  if (copies == 1) return 0;
  const int before = tables.gap(tables.previous(symbol, place));
  const int after = tables.gap(place);
  const auto change = deviation(tables, copies, before + step) - deviation(tables, copies, before) +
                      deviation(tables, copies, after - step) - deviation(tables, copies, after);
  return static_cast<double>(change) / copies;
}

/// The change if a symbol gains (+1) or loses (-1) a copy between two gaps of these lengths.
double recount_variability(const Tables& tables, int symbol, int gain, int left, int right) {
  const int copies = tables.copies(symbol);
  const int new_copies = copies + gain;
  std::int64_t old_sum = 0;
  std::int64_t new_sum =
      gain * (deviation(tables, new_copies, left) + deviation(tables, new_copies, right) -
              deviation(tables, new_copies, left + right));
  for (int copy = 0, place = 0; copy < copies; ++copy) {
    place = tables.next(symbol, place);
    old_sum += deviation(tables, copies, tables.gap(place));
    new_sum += deviation(tables, new_copies, tables.gap(place));
  }
  return static_cast<double>(new_sum) / new_copies - static_cast<double>(old_sum) / copies;
}

}  // namespace

Effect flip_effect(const Tables& tables, int place, int symbol) {
  const int merged = tables.previous(tables.symbol_at(place), place);
  const int split = tables.previous(symbol, place);
  Effect effect;
  for (const int start : {merged, split, place}) touch(effect, tables, start);
  const int left = tables.distance(split, place);
  const int longer = std::max(left, tables.gap(split) - left);
  effect.after = std::max(tables.product(merged) + tables.product(place),
                          longer * tables.priorities()[symbol]);
  return effect;
}

Effect shift_effect(const Tables& tables, int place) {
  Effect effect;
  add_step(effect, tables, place, +1);
  add_step(effect, tables, tables.after(place), -1);
  return effect;
}

double flip_variability(const Tables& tables, int place, int symbol) {
  const int leaving = tables.symbol_at(place);
  const int split = tables.previous(symbol, place);
  const int left = tables.distance(split, place);
  return recount_variability(tables, symbol, +1, left, tables.gap(split) - left) +
         recount_variability(tables, leaving, -1, tables.gap(tables.previous(leaving, place)),
                             tables.gap(place));
}

double shift_variability(const Tables& tables, int place) {
  return step_variability(tables, place, +1) + step_variability(tables, tables.after(place), -1);
}

}  // namespace fairgrid::fair_sequences
