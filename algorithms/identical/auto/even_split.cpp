#include "algorithms/identical/auto/even_split.hpp"

#include <cassert>
#include <queue>

#include "algorithms/identical/auto/subset_sums.hpp"

namespace fairgrid::identical {

std::optional<Split> even_split(const std::vector<Size>& numbers, int exact, Budget& budget) {
  assert(exact >= 1 && exact <= 44);
  budget.spend(100 * std::ssize(numbers));
  std::priority_queue<std::pair<Size, int>> heap;
  for (int index = 0; index < std::ssize(numbers); ++index) heap.emplace(numbers[index], index);
  const auto pop = [&] {
    const auto top = heap.top();
    heap.pop();
    return top;
  };

  // The two largest go to opposite sides, and the larger stands for their difference.
  std::vector<std::pair<int, int>> opposed;
  while (std::ssize(heap) > exact) {
    const auto [larger, kept] = pop();
    const auto [smaller, absorbed] = pop();
    heap.emplace(larger - smaller, kept);
    opposed.emplace_back(kept, absorbed);
  }

  std::vector<Size> rest;
  std::vector<int> stands_for;
  Size total = 0;
  while (!heap.empty()) {
    const auto [number, index] = pop();
    rest.push_back(number);
    stands_for.push_back(index);
    total += number;
  }
  const auto sums = SubsetSums::list(rest, (Members{1} << rest.size()) - 1, total / 2, budget);
  if (!sums) return std::nullopt;
  const Subset lighter = sums->largest_up_to(total / 2);

  Split split{total - 2 * lighter.sum, std::vector<bool>(numbers.size())};
  for (std::size_t place = 0; place < rest.size(); ++place) {
    split.side[stands_for[place]] = (lighter.members >> place & 1) != 0;
  }
  for (; !opposed.empty(); opposed.pop_back()) {
    split.side[opposed.back().second] = !split.side[opposed.back().first];
  }
  return split;
}

}  // namespace fairgrid::identical
