#pragma once

#include <array>
#include <bit>
#include <cassert>
#include <cstdint>
#include <iterator>
#include <utility>

namespace fairgrid {

/// One step of SplitMix64 (Steele, Lea and Flood), which turns any seed into well-mixed words.
constexpr std::uint64_t split_mix(std::uint64_t& state) {
  std::uint64_t word = state += 0x9e3779b97f4a7c15;
  word = (word ^ (word >> 30)) * 0xbf58476d1ce4e5b9;
  word = (word ^ (word >> 27)) * 0x94d049bb133111eb;
  return word ^ (word >> 31);
}

/// xoshiro256++ (Blackman and Vigna) with our own draws, since the standard library's
/// distributions differ between implementations. Tests pin every draw.
class Random {
 public:
  explicit Random(std::uint64_t seed) {
    for (auto& word : state_) word = split_mix(seed);
  }

  std::uint64_t bits() {
    auto& [a, b, c, d] = state_;
    const std::uint64_t result = std::rotl(a + d, 23) + a;
    const std::uint64_t shifted = b << 17;
    c ^= a;
    d ^= b;
    b ^= c;
    a ^= d;
    c ^= shifted;
    d = std::rotl(d, 45);
    return result;
  }

  /// Uniform in [0, count), without bias (Lemire's multiply and reject).
  template <class Integer>
  Integer below(Integer count) {
    assert(count > 0);
    const auto range = static_cast<std::uint64_t>(count);
    __uint128_t product = __uint128_t{bits()} * range;
    if (static_cast<std::uint64_t>(product) < range) {
      const std::uint64_t rejected = -range % range;
      while (static_cast<std::uint64_t>(product) < rejected) product = __uint128_t{bits()} * range;
    }
    return static_cast<Integer>(product >> 64);
  }

  /// Uniform in [low, high].
  std::int64_t between(std::int64_t low, std::int64_t high) { return low + below(high - low + 1); }

  /// Uniform in [0, 1).
  double real() { return static_cast<double>(bits() >> 11) * 0x1p-53; }

  /// Uniform in [low, high).
  double real(double low, double high) { return low + (high - low) * real(); }

  bool chance(double probability) { return real() < probability; }

  double normal(double mean, double deviation);

  template <class Range>
  void shuffle(Range&& range) {
    for (auto left = std::size(range); left > 1; --left) {
      std::swap(range[left - 1], range[below(left)]);
    }
  }

 private:
  std::array<std::uint64_t, 4> state_{};
};

}  // namespace fairgrid
