#pragma once

#include <algorithm>
#include <concepts>
#include <numeric>
#include <vector>

namespace fairgrid {

/// Machines are twins if neither `precedes` the other. For each machine, this gives the first of
/// its twins.
std::vector<int> first_twins(int machines, std::predicate<int, int> auto precedes) {
  std::vector<int> order(machines);
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), precedes);
  std::vector<int> first(machines);
  for (int place = 0; place < machines; ++place) {
    const bool is_twin = place > 0 && !precedes(order[place - 1], order[place]);
    first[order[place]] = is_twin ? first[order[place - 1]] : order[place];
  }
  return first;
}

/// The same for machines that nothing in their `traits(machine)` tells apart.
std::vector<int> first_twins(int machines, std::invocable<int> auto traits) {
  return first_twins(machines, [&](int one, int other) { return traits(one) < traits(other); });
}

}  // namespace fairgrid
