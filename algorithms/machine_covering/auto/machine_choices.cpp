#include "algorithms/machine_covering/auto/machine_choices.hpp"

#include <array>
#include <bit>

namespace fairgrid::machine_covering {

std::optional<MachineChoices> MachineChoices::list(std::span<const Size> sizes, Members jobs,
                                                   Size most, Budget& budget) {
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

std::optional<Subset> forced_machine(std::span<const Size> sizes, Members jobs, int machines,
                                     Size target) {
  std::array<int, 64> ranked{};
  int count = 0;
  for (; jobs != 0; jobs &= jobs - 1) ranked[count++] = std::countr_zero(jobs);
  for (int held = 1, last = 0; last < count; ++held, last += machines) {
    Subset smallest;
    for (int rank = last - held + 1; rank <= last; ++rank) {
      smallest.sum += sizes[ranked[rank]];
      smallest.members |= Members{1} << ranked[rank];
    }
    if (smallest.sum >= target) return smallest;
  }
  return std::nullopt;
}

bool is_dominated(std::span<const Size> sizes, Members jobs, Subset machine, Size target) {
  const Size surplus = machine.sum - target;
  for (Members left = machine.members & (machine.members - 1); left != 0; left &= left - 1) {
    // Of equal jobs the later counts as smaller, so that trades cannot go round in a circle.
    const Members smaller = jobs & ~machine.members & -(left & -left);
    const Size replacement = smaller != 0 ? sizes[std::countr_zero(smaller)] : 0;
    if (sizes[std::countr_zero(left)] - replacement <= surplus) return true;
  }
  return false;
}

}  // namespace fairgrid::machine_covering
