#include "algorithms/identical/fit.hpp"

#include <bit>
#include <numeric>
#include <set>

namespace fairgrid::identical {

std::optional<Solution> first_fit_decreasing(std::span<const Size> sizes, Size capacity, int bins) {
  // A tournament tree over the bins' free room finds the first fit in logarithmic time.
  const auto leaves = static_cast<int>(std::bit_ceil(static_cast<unsigned>(bins)));
  std::vector<Size> room(2 * leaves, capacity);
  Solution bin_of;
  bin_of.reserve(sizes.size());
  for (const Size size : sizes) {
    int node = 1;
    while (node < leaves) node = 2 * node + (room[2 * node] < size ? 1 : 0);
    if (room[node] < size || node - leaves >= bins) return std::nullopt;
    bin_of.push_back(node - leaves);
    room[node] -= size;
    for (node /= 2; node > 0; node /= 2) room[node] = std::max(room[2 * node], room[2 * node + 1]);
  }
  return bin_of;
}

Solution first_fit_decreasing(std::span<const Size> sizes, Size capacity) {
  // All bins but one end more than half full.
  const Size enough = 2 * (std::reduce(sizes.begin(), sizes.end()) / capacity) + 2;
  return first_fit_decreasing(sizes, capacity, std::min(enough, std::ssize(sizes))).value();
}

Solution best_fit_decreasing(std::span<const Size> sizes, Size capacity) {
  std::set<std::pair<Size, int>> by_room;
  Solution bin_of;
  bin_of.reserve(sizes.size());
  int bins = 0;
  for (const Size size : sizes) {
    const auto fullest = by_room.lower_bound({size, 0});
    const auto [room, bin] =
        fullest == by_room.end() ? std::pair(capacity, bins++) : by_room.extract(fullest).value();
    bin_of.push_back(bin);
    if (room - size >= sizes.back()) by_room.emplace(room - size, bin);
  }
  return bin_of;
}

}  // namespace fairgrid::identical
