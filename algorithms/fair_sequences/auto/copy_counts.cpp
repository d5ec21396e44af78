#include "algorithms/fair_sequences/auto/copy_counts.hpp"

#include <algorithm>
#include <cassert>

#include "algorithms/fair_sequences/bounds.hpp"

namespace fairgrid::fair_sequences {
namespace {

/// In a shortest sequence, any two gaps in a row come to deadline + 2 or more. Summed over the
/// copies, that counts each place twice.
int most_copies(int length, int deadline) { return std::max(1, 2 * length / (deadline + 2)); }

struct CountLister {
  std::span<const int> deadlines;
  int length;
  std::size_t limit;
  CopyCounts counts;
  /// The extra copies that the symbols from each one on can take in all.
  std::vector<int> room_from;
  std::vector<CopyCounts> listed;

  void share(int symbol, int spare) {
    if (spare == 0) listed.push_back(counts);
    if (spare == 0 || spare > room_from[symbol]) return;
    const int fewest = counts[symbol];
    int most = std::min(fewest + spare, most_copies(length, deadlines[symbol]));
    // Symbols with equal deadlines can trade roles, so the first may have the most copies.
    if (symbol > 0 && deadlines[symbol] == deadlines[symbol - 1]) {
      most = std::min(most, counts[symbol - 1]);
    }
    for (int copies = most; copies >= fewest && listed.size() <= limit; --copies) {
      counts[symbol] = copies;
      share(symbol + 1, spare - (copies - fewest));
    }
    counts[symbol] = fewest;
  }
};

}  // namespace

std::optional<std::vector<CopyCounts>> copy_counts(std::span<const int> deadlines, int length,
                                                   std::size_t limit) {
  assert(std::ranges::is_sorted(deadlines));
  const int symbols = std::ssize(deadlines);
  CountLister lister{deadlines, length, limit, CopyCounts(symbols), std::vector<int>(symbols + 1)};
  for (int symbol = symbols - 1; symbol >= 0; --symbol) {
    lister.counts[symbol] = fewest_copies(length, deadlines[symbol]);
    const int room = most_copies(length, deadlines[symbol]) - lister.counts[symbol];
    if (room < 0) return std::vector<CopyCounts>{};
    lister.room_from[symbol] = lister.room_from[symbol + 1] + room;
  }
  if (const auto spare = spare_places(deadlines, length); spare >= 0) lister.share(0, spare);
  if (lister.listed.size() > limit) return std::nullopt;
  return std::move(lister.listed);
}

}  // namespace fairgrid::fair_sequences
