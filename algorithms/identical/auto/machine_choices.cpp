#include "algorithms/identical/auto/machine_choices.hpp"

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

}  // namespace fairgrid::identical
