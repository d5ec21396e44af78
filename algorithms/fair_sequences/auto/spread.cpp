// Gives every copy an ideal time on the circle, and sorts by it. Symbols with as many copies take
// turns at even steps, so together they disturb the others no more than one symbol would.
#include "algorithms/fair_sequences/auto/spread.hpp"

#include <map>
#include <queue>

#include "algorithms/fair_sequences/bounds.hpp"

namespace fairgrid::fair_sequences {
namespace {

/// The fewest copies, and each spare place to the symbol with the least room in its gaps.
std::vector<int> share_places(std::span<const int> deadlines, int length) {
  std::vector<int> copies(deadlines.size());
  std::priority_queue<std::pair<double, int>> tightest;
  const auto enqueue = [&](int symbol) {
    if (deadlines[symbol] >= length && !tightest.empty()) return;
    tightest.emplace(static_cast<double>(length) / copies[symbol] - deadlines[symbol], symbol);
  };
  for (int symbol = 0; symbol < std::ssize(deadlines); ++symbol) {
    copies[symbol] = fewest_copies(length, deadlines[symbol]);
    enqueue(symbol);
  }
  for (auto spare = spare_places(deadlines, length); spare > 0; --spare) {
    const int symbol = tightest.top().second;
    tightest.pop();
    ++copies[symbol];
    enqueue(symbol);
  }
  return copies;
}

}  // namespace

Solution spread_evenly(std::span<const int> deadlines, int length, Random& random) {
  const std::vector<int> copies = share_places(deadlines, length);
  std::map<int, std::vector<int>> symbols_with;
  for (int symbol = 0; symbol < std::ssize(copies); ++symbol) {
    symbols_with[copies[symbol]].push_back(symbol);
  }
  // A bucket for each place holds about one copy, so sorting takes linear time.
  struct Turn {
    int symbol;
    int bucket;
  };
  std::vector<Turn> turns;
  turns.reserve(length);
  std::vector<int> bucket_start(length + 1);
  for (auto& [count, group] : symbols_with) {
    random.shuffle(group);
    const std::int64_t steps = count * std::ssize(group);
    const std::int64_t phase = random.below(length);
    for (std::int64_t step = 0; step < steps; ++step) {
      const int bucket = (step * length + phase) / steps;
      turns.push_back({group[step % group.size()], bucket});
      ++bucket_start[bucket + 1];
    }
  }
  for (int bucket = 0; bucket < length; ++bucket) bucket_start[bucket + 1] += bucket_start[bucket];
  Solution sequence(length);
  for (const Turn& turn : turns) sequence[bucket_start[turn.bucket]++] = turn.symbol;
  return sequence;
}

}  // namespace fairgrid::fair_sequences
