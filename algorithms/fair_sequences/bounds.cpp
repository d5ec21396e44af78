#include "algorithms/fair_sequences/bounds.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

namespace fairgrid::fair_sequences {

std::vector<int> deadlines_for(const Instance& instance, Cost target) {
  std::vector<int> deadlines;
  deadlines.reserve(instance.priorities.size());
  for (const Cost priority : instance.priorities) {
    deadlines.push_back(std::min<Cost>(target / priority, instance.max_length));
  }
  return deadlines;
}

Cost next_cost_above(const Instance& instance, Cost target) {
  Cost next = std::numeric_limits<Cost>::max();
  for (const Cost priority : instance.priorities) {
    const Cost gap = target / priority + 1;
    if (gap <= instance.max_length) next = std::min(next, gap * priority);
  }
  return next;
}

std::int64_t spare_places(std::span<const int> deadlines, int length) {
  std::int64_t spare = length;
  for (const int deadline : deadlines) {
    if (deadline == 0) return -1;
    spare -= fewest_copies(length, deadline);
  }
  return spare;
}

std::vector<int> open_lengths(std::span<const int> deadlines, int max_length) {
  // A sieve: a symbol needs one more copy just past each multiple of its deadline. If a length is
  // open, the shares 1 / deadline sum to at most 1, which caps the marks that the sieve makes.
  std::int64_t marks_left = max_length + std::ssize(deadlines);
  std::vector<int> more_copies(max_length + 1);
  for (const int deadline : deadlines) {
    if (deadline == 0) return {};
    marks_left -= fewest_copies(max_length, deadline);
    if (marks_left < 0) return {};
    for (int length = 1; length <= max_length; length += deadline) ++more_copies[length];
  }
  std::vector<int> lengths;
  int copies = 0;
  for (int length = 1; length <= max_length; ++length) {
    copies += more_copies[length];
    if (copies <= length) lengths.push_back(length);
  }
  return lengths;
}

Cost counting_bound(const Instance& instance, Stop stop) {
  // Each symbol takes a share priority / cost of the places, so the cost is at least their sum.
  Cost low = std::reduce(instance.priorities.begin(), instance.priorities.end());
  Cost high = std::ranges::max(instance.priorities) * instance.symbols();
  while (low < high && !stop.requested()) {
    const Cost target = std::midpoint(low, high);
    if (open_lengths(deadlines_for(instance, target), instance.max_length).empty()) {
      low = next_cost_above(instance, target);
    } else {
      high = target;
    }
  }
  return low;
}

}  // namespace fairgrid::fair_sequences
