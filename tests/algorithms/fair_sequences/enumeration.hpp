// Slow and obvious models, which share nothing with the algorithms.
#pragma once

#include <algorithm>
#include <limits>

#include "algorithms/core/problem.hpp"
#include "algorithms/fair_sequences/instance.hpp"

namespace fairgrid::fair_sequences {

inline constexpr Cost no_sequence = std::numeric_limits<Cost>::max();

/// Tries every sequence of one length, except where a gap already costs as much as the best.
class Enumeration {
 public:
  Enumeration(const std::vector<Cost>& priorities, int length, Cost below)
      : priorities_(priorities),
        length_(length),
        incumbent_(below),
        first_(priorities.size(), -1),
        last_(priorities.size(), -1) {
    extend(0, 0);
  }

  [[nodiscard]] Cost best() const { return incumbent_; }

 private:
  void extend(int place, Cost cost) {
    const int symbols = std::ssize(priorities_);
    for (int symbol = 0; symbol < symbols; ++symbol) {
      if (place == length_ && first_[symbol] < 0) return;
      const int next_at_earliest = place == length_ ? length_ + first_[symbol] : place;
      cost = std::max(cost, priorities_[symbol] * (next_at_earliest - last_[symbol]));
    }
    if (cost >= incumbent_) return;
    if (place == length_) {
      incumbent_ = cost;
      return;
    }
    for (int symbol = 0; symbol < (place == 0 ? 1 : symbols); ++symbol) {
      const int first = first_[symbol];
      const int last = std::exchange(last_[symbol], place);
      if (first < 0) first_[symbol] = place;
      extend(place + 1, cost);
      first_[symbol] = first;
      last_[symbol] = last;
    }
  }

  const std::vector<Cost>& priorities_;
  int length_;
  Cost incumbent_;
  std::vector<int> first_;
  std::vector<int> last_;
};

inline Cost optimum_by_enumeration(const Instance& instance) {
  Cost best = no_sequence;
  for (int length = instance.symbols(); length <= instance.max_length; ++length) {
    best = Enumeration(instance.priorities, length, best).best();
  }
  return best;
}

/// From one symbol up, with TMAX = n, equal priorities, and large ones that nearly tie.
inline Instance small_instance(Random& random, int most_extra_places = 9) {
  const int symbols = random.between(1, 6);
  Instance instance{
      std::vector<Cost>(symbols),
      symbols + random.below(symbols < 5 ? 2 * most_extra_places : most_extra_places)};
  const int kind = random.below(8);
  for (Cost& priority : instance.priorities) {
    if (kind == 0) {
      priority = 7;
    } else if (kind == 1) {
      priority = random.between(1, 1'000'000'000);
    } else if (kind == 2) {
      priority = 1'000'000'000 / random.between(1, 8) - random.below(2);
    } else {
      priority = random.between(1, 2 * kind);
    }
  }
  return instance;
}

/// Figure 1 of the paper.
inline const Instance figure_1{{10, 6, 4, 2, 1}, 9};

}  // namespace fairgrid::fair_sequences
