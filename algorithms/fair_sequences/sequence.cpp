#include "algorithms/fair_sequences/sequence.hpp"

#include <algorithm>
#include <numeric>

namespace fairgrid::fair_sequences {

std::vector<int> longest_gaps(int symbols, SolutionView sequence) {
  const int length = std::ssize(sequence);
  std::vector<int> last_seen(symbols);
  for (int place = 0; place < length; ++place) last_seen[sequence[place]] = place - length;
  std::vector<int> gaps(symbols);
  for (int place = 0; place < length; ++place) {
    const int symbol = sequence[place];
    gaps[symbol] = std::max(gaps[symbol], place - last_seen[symbol]);
    last_seen[symbol] = place;
  }
  return gaps;
}

Cost cost_of(const Instance& instance, SolutionView sequence) {
  const std::vector<int> gaps = longest_gaps(instance.symbols(), sequence);
  Cost cost = 0;
  for (int symbol = 0; symbol < instance.symbols(); ++symbol) {
    cost = std::max(cost, instance.priorities[symbol] * gaps[symbol]);
  }
  return cost;
}

Solution trivial_sequence(int symbols) {
  Solution sequence(symbols);
  std::iota(sequence.begin(), sequence.end(), 0);
  return sequence;
}

Incumbent trivial_incumbent(const Instance& instance) {
  Incumbent incumbent;
  incumbent.offer(trivial_sequence(instance.symbols()),
                  std::ranges::max(instance.priorities) * instance.symbols());
  return incumbent;
}

}  // namespace fairgrid::fair_sequences
