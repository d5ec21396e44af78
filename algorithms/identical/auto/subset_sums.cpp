#include "algorithms/identical/auto/subset_sums.hpp"

#include <bit>

namespace fairgrid::identical {
namespace {

constexpr std::size_t longest_list = 1 << 22;

/// Merges the sorted subsets with copies of the first `extended` that also hold `number`.
void merge_extended(std::vector<Subset>& subsets, std::int64_t extended, Subset number) {
  std::int64_t plain = std::ssize(subsets);
  subsets.resize(plain + extended);
  // From the back, so that nothing is overwritten before it is read.
  while (extended > 0) {
    const Subset& base = subsets[extended - 1];
    const Subset with{base.sum + number.sum, base.members | number.members};
    const bool takes_plain = subsets[plain - 1].sum > with.sum;
    subsets[plain + extended - 1] = takes_plain ? subsets[plain - 1] : with;
    plain -= takes_plain ? 1 : 0;
    extended -= takes_plain ? 0 : 1;
  }
}

}  // namespace

bool extend_sums(std::vector<Subset>& subsets, Subset number, Size most, Budget& budget) {
  const auto extended =
      std::ranges::upper_bound(subsets, most - number.sum, {}, &Subset::sum) - subsets.begin();
  if (subsets.size() + extended > longest_list) return false;
  if (!budget.spend(40 + 6 * (std::ssize(subsets) + extended))) return false;
  merge_extended(subsets, extended, number);
  return true;
}

std::optional<SubsetSums> SubsetSums::list(std::span<const Size> numbers, Members members,
                                           Size most, Budget& budget) {
  SubsetSums sums;
  for (; members != 0; members &= members - 1) {
    const int index = std::countr_zero(members);
    auto& half = sums.first_.size() <= sums.second_.size() ? sums.first_ : sums.second_;
    if (!extend_sums(half, {numbers[index], Members{1} << index}, most, budget))
      return std::nullopt;
  }
  return sums;
}

std::int64_t SubsetSums::count_up_to(Size most) const {
  std::int64_t count = 0;
  std::int64_t end = std::ssize(second_);
  for (const Subset& first : first_) {
    while (end > 0 && first.sum + second_[end - 1].sum > most) --end;
    if (end == 0) break;
    count += end;
  }
  return count;
}

Subset SubsetSums::largest_up_to(Size most) const {
  Subset best;
  std::size_t end = second_.size();
  for (const Subset& first : first_) {
    while (end > 0 && first.sum + second_[end - 1].sum > most) --end;
    if (end == 0 || best.sum == most) break;
    const Subset& second = second_[end - 1];
    if (first.sum + second.sum > best.sum) {
      best = {first.sum + second.sum, first.members | second.members};
    }
  }
  return best;
}

}  // namespace fairgrid::identical
