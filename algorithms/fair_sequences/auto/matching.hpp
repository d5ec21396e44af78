// Régin's filter for "every copy has a place of its own", on bit sets.
//
// J.-C. Régin, "A filtering algorithm for constraints of difference in CSPs", AAAI 1994.
#pragma once

#include <array>
#include <span>

#include "algorithms/fair_sequences/auto/places.hpp"

namespace fairgrid::fair_sequences {

/// Keeps its matching between calls, since most of it still holds after a step of the search.
template <class Set>
class Matching {
 public:
  Matching() {
    place_of_.fill(-1);
    copy_at_.fill(-1);
  }

  /// Gives each copy a place from its domain. Returns a copy that finds none, or -1.
  int complete(std::span<const Set> domains) {
    const int copies = std::ssize(domains);
    for (int copy = 0; copy < copies; ++copy) {
      const int place = place_of_[copy];
      if (place < 0 || (domains[copy] >> place & 1) != 0) continue;
      used_ ^= Set{1} << place;
      place_of_[copy] = copy_at_[place] = -1;
    }
    for (int copy = 0; copy < copies; ++copy) {
      Set visited = 0;
      if (place_of_[copy] < 0 && !augment(domains, copy, visited)) return copy;
    }
    return -1;
  }

  /// The places of `among` that can trade with its lowest one along a cycle of moves. No complete
  /// matching takes a copy out of its component.
  [[nodiscard]] Set component(std::span<const Set> domains, Set among) const {
    const Set root = Set{1} << places::lowest(among);
    const auto moves = [&](int place) {
      return copy_at_[place] < 0 ? among : domains[copy_at_[place]] & among;
    };
    Set reached = root;
    for (Set done = 0; done != reached && reached != among;) {
      const int place = places::highest(reached & ~done);
      done |= Set{1} << place;
      reached |= moves(place);
    }
    Set returning = root;
    for (Set known = 0; known != returning;) {
      known = returning;
      for (Set rest = reached & ~returning; rest != 0; rest &= rest - 1) {
        if ((moves(places::lowest(rest)) & returning) != 0) returning |= rest & -rest;
      }
    }
    return returning;
  }

  [[nodiscard]] int place_of(int copy) const { return place_of_[copy]; }
  /// -1 if the place is free.
  [[nodiscard]] int copy_at(int place) const { return copy_at_[place]; }

 private:
  bool augment(std::span<const Set> domains, int copy, Set& visited) {
    if (const Set free = domains[copy] & ~used_; free != 0) {
      used_ |= free & -free;
      assign(copy, places::lowest(free));
      return true;
    }
    Set options = domains[copy] & ~visited;
    visited |= options;
    for (; options != 0; options &= options - 1) {
      const int place = places::lowest(options);
      if (augment(domains, copy_at_[place], visited)) {
        assign(copy, place);
        return true;
      }
    }
    return false;
  }

  void assign(int copy, int place) {
    place_of_[copy] = place;
    copy_at_[place] = copy;
  }

  std::array<int, places::capacity<Set>> place_of_;
  std::array<int, places::capacity<Set>> copy_at_;
  Set used_ = 0;
};

}  // namespace fairgrid::fair_sequences
