#pragma once

#include "algorithms/core/problem.hpp"
#include "algorithms/fair_sequences/instance.hpp"

namespace fairgrid::fair_sequences {

/// A sequence with the data structures of the paper's section 3.1.1. Places count from 0. The
/// interval of a place runs from it to the next copy of its symbol.
class Tables {
 public:
  /// The priorities must outlive the tables, and the sequence must hold every symbol.
  Tables(std::span<const Cost> priorities, Solution sequence);

  [[nodiscard]] const Solution& sequence() const { return sequence_; }
  [[nodiscard]] int length() const { return static_cast<int>(sequence_.size()); }
  [[nodiscard]] int symbols() const { return static_cast<int>(priorities_.size()); }
  [[nodiscard]] std::span<const Cost> priorities() const { return priorities_; }
  [[nodiscard]] int symbol_at(int place) const { return sequence_[place]; }
  [[nodiscard]] int copies(int symbol) const { return copies_[symbol]; }

  /// The paper's Γ+ and Γ-: the nearest copy strictly after, or before, a place.
  [[nodiscard]] int next(int symbol, int place) const { return next_[cell(symbol, place)]; }
  [[nodiscard]] int previous(int symbol, int place) const { return previous_[cell(symbol, place)]; }

  /// The paper's d and p: the length of a place's interval, and that times its priority.
  [[nodiscard]] int gap(int place) const { return gaps_[place]; }
  [[nodiscard]] Cost product(int place) const {
    return priorities_[sequence_[place]] * gaps_[place];
  }

  [[nodiscard]] Cost cost() const { return cost_; }
  [[nodiscard]] bool is_dominant(int place) const { return product(place) == cost_; }
  [[nodiscard]] int dominant_intervals() const { return dominant_intervals_; }

  [[nodiscard]] int after(int place) const { return place + 1 == length() ? 0 : place + 1; }
  /// The steps forward from one place to another; a whole turn if they are the same.
  [[nodiscard]] int distance(int from, int to) const {
    return to > from ? to - from : to - from + length();
  }

  /// Puts another symbol at a place, whose own symbol must have a second copy.
  void flip(int place, int symbol);
  /// Swaps a place with the next, which must hold a different symbol.
  void shift_one(int place);

 private:
  [[nodiscard]] int cell(int symbol, int place) const { return symbol * length() + place; }

  void join(int symbol, int from, int to);
  void move_copy(int symbol, int from, int to);
  void forget_interval(int place);
  void record_interval(int place);
  void find_cost();

  std::span<const Cost> priorities_;
  Solution sequence_;
  std::vector<int> copies_;
  std::vector<int> next_;
  std::vector<int> previous_;
  std::vector<int> gaps_;
  Cost cost_ = 0;
  int dominant_intervals_ = 0;
};

}  // namespace fairgrid::fair_sequences
