#include "algorithms/fair_allocation/sorting.hpp"

#include <algorithm>
#include <span>

namespace fairgrid::fair_allocation {
namespace {

constexpr std::size_t longest_piece = 1 << 20;

void sort_in_pieces(std::span<Keyed> keyed, Stop stop) {
  if (stop.requested()) return;
  if (keyed.size() <= longest_piece) {
    std::sort(keyed.begin(), keyed.end());
    return;
  }
  const auto lower = keyed.first(keyed.size() / 2);
  std::nth_element(keyed.begin(), lower.end(), keyed.end());
  sort_in_pieces(lower, stop);
  sort_in_pieces(keyed.subspan(lower.size()), stop);
}

}  // namespace

std::vector<int> sorted_by_key(std::vector<Keyed> keyed, Stop stop) {
  sort_in_pieces(keyed, stop);
  std::vector<int> indices(keyed.size());
  std::ranges::transform(keyed, indices.begin(), &Keyed::second);
  return indices;
}

}  // namespace fairgrid::fair_allocation
