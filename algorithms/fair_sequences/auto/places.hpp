// Sets of places as the bits of one word: std::uint64_t, or __uint128_t for longer sequences.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

namespace fairgrid::fair_sequences::places {

template <class Set>
inline constexpr int capacity = 8 * sizeof(Set);

inline int lowest(std::uint64_t set) { return std::countr_zero(set); }
inline int highest(std::uint64_t set) { return 63 - std::countl_zero(set); }
inline int count(std::uint64_t set) { return std::popcount(set); }

inline std::uint64_t low_half(__uint128_t set) { return static_cast<std::uint64_t>(set); }
inline std::uint64_t high_half(__uint128_t set) { return static_cast<std::uint64_t>(set >> 64); }

inline int lowest(__uint128_t set) {
  return low_half(set) != 0 ? lowest(low_half(set)) : 64 + lowest(high_half(set));
}
inline int highest(__uint128_t set) {
  return high_half(set) != 0 ? 64 + highest(high_half(set)) : highest(low_half(set));
}
inline int count(__uint128_t set) { return count(low_half(set)) + count(high_half(set)); }

template <class Set>
bool single(Set set) {
  return (set & (set - 1)) == 0;
}

/// The places before `end`, which may lie outside the word.
template <class Set>
Set before(int end) {
  if (end <= 0) return 0;
  return end >= capacity<Set> ? ~Set{0} : (Set{1} << end) - 1;
}

/// The places that lie `least` to `most` after one in the set.
template <class Set>
Set later(Set set, int least, int most) {
  set <<= least;
  int width = 1;
  for (; 2 * width <= most - least + 1; width *= 2) set |= set << width;
  return set | set << (most - least + 1 - width);
}

/// The places that lie `least` to `most` before one in the set.
template <class Set>
Set earlier(Set set, int least, int most) {
  set >>= least;
  int width = 1;
  for (; 2 * width <= most - least + 1; width *= 2) set |= set >> width;
  return set | set >> (most - least + 1 - width);
}

}  // namespace fairgrid::fair_sequences::places
