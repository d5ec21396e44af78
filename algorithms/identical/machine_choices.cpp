#include "algorithms/identical/machine_choices.hpp"

#include <algorithm>
#include <bit>
#include <cassert>

namespace fairgrid::identical {

std::optional<MachineChoices> MachineChoices::list(std::span<const Size> sizes, Members jobs,
                                                   Size most, Budget& budget) {
  assert(jobs != 0);
  const Subset largest{sizes[std::countr_zero(jobs)], jobs & -jobs};
  auto others = SubsetSums::list(sizes, jobs & ~largest.members, most, budget);
  if (!others) return std::nullopt;
  return MachineChoices(largest, std::move(*others));
}

Size MachineChoices::heaviest_up_to(Size most) const {
  const Size without = others_.largest_up_to(most).sum;
  if (most < largest_.sum) return without;
  return std::max(without, largest_.sum + others_.largest_up_to(most - largest_.sum).sum);
}

}  // namespace fairgrid::identical
