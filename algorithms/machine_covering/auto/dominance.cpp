#include "algorithms/machine_covering/auto/dominance.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>

namespace fairgrid::machine_covering {
namespace {

struct SparseLister {
  std::span<const Size> sizes;
  Size least;
  Size most;
  Budget& budget;
  std::vector<Subset> found;

  [[nodiscard]] Size sum_of_largest(Members jobs, int count) const {
    Size sum = 0;
    for (; count > 0 && jobs != 0; --count, jobs &= jobs - 1) sum += sizes[std::countr_zero(jobs)];
    return sum;
  }

  void extend(Subset held, Members free, int room) {
    for (; free != 0 && budget.spend(10); free &= free - 1) {
      if (held.sum + sum_of_largest(free, room) < least) return;
      const Subset next{held.sum + sizes[std::countr_zero(free)], held.members | (free & -free)};
      if (next.sum < least) {
        extend(next, free & (free - 1), room - 1);
      } else if (next.sum <= most) {
        found.push_back(next);
      }
    }
  }
};

}  // namespace

std::optional<Subset> forced_machine(std::span<const Size> sizes, Members jobs, int machines,
                                     Size target) {
  assert(std::ranges::is_sorted(sizes, std::greater{}));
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

std::optional<std::vector<Subset>> sparse_machines(std::span<const Size> sizes, Members jobs,
                                                   int machines, Size least, Size most,
                                                   Budget& budget) {
  SparseLister lister{sizes, least, most, budget};
  lister.extend({}, jobs, std::popcount(jobs) / machines);
  if (budget.exhausted()) return std::nullopt;
  return std::move(lister.found);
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
