#include "algorithms/fair_sequences/problem.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace fairgrid::fair_sequences {

Evaluation check(const Instance& instance, SolutionView sequence) {
  const std::int64_t length = std::ssize(sequence);
  if (length > instance.max_length) {
    throw InvalidAnswer(fmt::format("the sequence has {} places, but max_length is {}", length,
                                    instance.max_length));
  }
  std::vector<std::vector<int>> places_of(instance.symbols());
  for (int place = 0; place < length; ++place) {
    if (sequence[place] < 0 || sequence[place] >= instance.symbols()) {
      throw InvalidAnswer(
          fmt::format("place {} holds {}, which is no symbol", place, sequence[place]));
    }
    places_of[sequence[place]].push_back(place);
  }
  const __int128_t total = std::reduce(instance.priorities.begin(), instance.priorities.end());
  Cost largest = 0;
  for (int symbol = 0; symbol < instance.symbols(); ++symbol) {
    const std::vector<int>& places = places_of[symbol];
    if (places.empty()) throw InvalidAnswer(fmt::format("symbol {} never appears", symbol));
    if (instance.exact_shares &&
        total * std::ssize(places) != instance.priorities[symbol] * length) {
      throw InvalidAnswer(fmt::format("symbol {} has {} of {} places, which is not its share",
                                      symbol, places.size(), length));
    }
    std::int64_t previous = places.back() - length;
    for (const int place : places) {
      largest = std::max(largest, instance.priorities[symbol] * (place - previous));
      previous = place;
    }
  }
  return {.objective = static_cast<double>(largest),
          .metrics = {{"length", static_cast<double>(length)}}};
}

}  // namespace fairgrid::fair_sequences
