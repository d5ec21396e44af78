#include "algorithms/fair_sequences/instance.hpp"

#include <fmt/format.h>

#include "algorithms/core/checks.hpp"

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

void validate(const Instance& instance) {
  validate_size(std::ssize(instance.priorities), instance.max_length);
  for (int symbol = 0; symbol < instance.symbols(); ++symbol) {
    const Cost priority = instance.priorities[symbol];
    if (priority < 1) throw InputError(fmt::format("symbol {} has a priority below 1", symbol));
    if (priority > largest_exact_integer / instance.max_length) {
      throw InputError("the priorities are too large: a priority times max_length passes 2^53");
    }
  }
}

}  // namespace fairgrid::fair_sequences
