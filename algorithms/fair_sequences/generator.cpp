#include "algorithms/fair_sequences/problem.hpp"

namespace fairgrid::fair_sequences {

Instance generate(int symbols, int max_length, Random& random) {
  validate_size(symbols, max_length);
  Instance instance{std::vector<Cost>(symbols), max_length};
  for (Cost& priority : instance.priorities) priority = random.between(1, 2 * symbols);
  return instance;
}

}  // namespace fairgrid::fair_sequences
