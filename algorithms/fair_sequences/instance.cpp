#include "algorithms/fair_sequences/instance.hpp"

#include <fmt/format.h>

#include <numeric>

#include "algorithms/core/checks.hpp"
#include "algorithms/identical/bounds.hpp"

namespace fairgrid::fair_sequences {

void validate_size(std::int64_t symbols, std::int64_t max_length) {
  check_count(symbols, most_symbols, "symbols");
  if (max_length < symbols) {
    throw InputError(fmt::format("max_length is {}, too short to hold each of the {} symbols",
                                 max_length, symbols));
  }
  if (max_length > longest_sequence) {
    throw InputError(
        fmt::format("max_length is {}, but may be at most {}", max_length, longest_sequence));
  }
}

std::int64_t share_period(const Instance& instance) {
  return std::reduce(instance.priorities.begin(), instance.priorities.end()) /
         identical::common_divisor(instance.priorities);
}

std::vector<int> exact_copies(const Instance& instance, int periods) {
  const Cost divisor = identical::common_divisor(instance.priorities);
  std::vector<int> copies;
  copies.reserve(instance.priorities.size());
  for (const Cost priority : instance.priorities) copies.push_back(priority / divisor * periods);
  return copies;
}

void validate(const Instance& instance) {
  validate_size(std::ssize(instance.priorities), instance.max_length);
  for (int symbol = 0; symbol < instance.symbols(); ++symbol) {
    const Cost priority = instance.priorities[symbol];
    if (priority < 1) throw InputError(fmt::format("symbol {} has a priority below 1", symbol));
    if (priority > largest_exact_integer / instance.max_length) {
      throw InputError("the priorities are too large: a priority times max_length passes 2^53");
    }
  }
  if (instance.exact_shares && share_period(instance) > instance.max_length) {
    throw InputError(fmt::format(
        "exact shares need {} places, but max_length is {}; raise it, or round the priorities",
        share_period(instance), instance.max_length));
  }
}

}  // namespace fairgrid::fair_sequences
