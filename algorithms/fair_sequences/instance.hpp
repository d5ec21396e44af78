#pragma once

#include <cstdint>
#include <vector>

namespace fairgrid::fair_sequences {

/// A priority, or a priority times a gap.
using Cost = std::int64_t;

inline constexpr int most_symbols = 100'000;
inline constexpr int longest_sequence = 1'000'000;

/// WFSP: find a circular sequence of at most `max_length` places that holds every symbol, and
/// minimise the largest product of a symbol's priority and its longest gap.
struct Instance {
  std::vector<Cost> priorities;
  int max_length = 1;
  /// Each symbol's share of the places must be its share of the priorities.
  bool exact_shares = false;

  [[nodiscard]] int symbols() const { return static_cast<int>(priorities.size()); }
  bool operator==(const Instance&) const = default;
};

/// Throws InputError unless there is a symbol, and a place for each.
void validate_size(std::int64_t symbols, std::int64_t max_length);

/// The shortest length with exact shares. The others are its multiples.
std::int64_t share_period(const Instance& instance);
/// Each symbol's places in a sequence with exact shares, of so many periods.
std::vector<int> exact_copies(const Instance& instance, int periods);

/// Also throws InputError unless the priorities are positive, no product can pass 2^53, and exact
/// shares fit.
void validate(const Instance& instance);

}  // namespace fairgrid::fair_sequences
