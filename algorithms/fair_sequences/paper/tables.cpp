#include "algorithms/fair_sequences/paper/tables.hpp"

#include <algorithm>

namespace fairgrid::fair_sequences {

Tables::Tables(std::span<const Cost> priorities, Solution sequence)
    : priorities_(priorities),
      sequence_(std::move(sequence)),
      copies_(symbols()),
      next_(symbols() * length()),
      previous_(symbols() * length()),
      gaps_(length()) {
  std::vector<int> last(symbols());
  for (int place = 0; place < length(); ++place) last[sequence_[place]] = place;
  for (int place = 0; place < length(); ++place) {
    const int symbol = sequence_[place];
    ++copies_[symbol];
    join(symbol, std::exchange(last[symbol], place), place);
  }
  find_cost();
}

void Tables::flip(int place, int symbol) {
  const int leaving = sequence_[place];
  assert(leaving != symbol && copies_[leaving] > 1);
  const int merged = previous(leaving, place);
  const int split = previous(symbol, place);
  for (const int start : {merged, split, place}) forget_interval(start);

  join(leaving, merged, next(leaving, place));
  join(symbol, place, next(symbol, place));
  join(symbol, split, place);
  sequence_[place] = symbol;
  --copies_[leaving];
  ++copies_[symbol];

  for (const int start : {merged, split, place}) record_interval(start);
  if (dominant_intervals_ == 0) find_cost();
}

void Tables::shift_one(int place) {
  const int other = after(place);
  const int advancing = sequence_[place];
  const int receding = sequence_[other];
  assert(advancing != receding);
  // The only copy of a symbol is its own neighbour, and its interval must not count twice.
  const auto for_each_interval = [&](auto visit) {
    for (const int start : {place, other}) {
      (this->*visit)(start);
      if (const int before = previous(sequence_[start], start); before != start) {
        (this->*visit)(before);
      }
    }
  };
  for_each_interval(&Tables::forget_interval);
  move_copy(advancing, place, other);
  move_copy(receding, other, place);
  std::swap(sequence_[place], sequence_[other]);
  for_each_interval(&Tables::record_interval);
  if (dominant_intervals_ == 0) find_cost();
}

/// Makes two places consecutive copies of a symbol, touching only the cells between them.
void Tables::join(int symbol, int from, int to) {
  const auto fill_around = [&](std::vector<int>& table, int begin, int end, int value) {
    const auto row = table.begin() + cell(symbol, 0);
    if (begin >= end) std::fill(row + std::exchange(begin, 0), row + length(), value);
    std::fill(row + begin, row + end, value);
  };
  fill_around(next_, from, to, to);
  fill_around(previous_, from + 1, to + 1, from);
  gaps_[from] = distance(from, to);
}

void Tables::move_copy(int symbol, int from, int to) {
  if (copies_[symbol] == 1) return join(symbol, to, to);
  const int following = next(symbol, from);
  join(symbol, previous(symbol, from), to);
  join(symbol, to, following);
}

void Tables::forget_interval(int place) {
  if (is_dominant(place)) --dominant_intervals_;
}

void Tables::record_interval(int place) {
  if (product(place) > cost_) {
    cost_ = product(place);
    dominant_intervals_ = 0;
  }
  if (is_dominant(place)) ++dominant_intervals_;
}

void Tables::find_cost() {
  cost_ = 0;
  for (int place = 0; place < length(); ++place) record_interval(place);
}

}  // namespace fairgrid::fair_sequences
