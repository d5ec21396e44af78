#include "algorithms/identical/auto/dominance.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>

namespace fairgrid::identical {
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

struct CrowdedLister {
  std::span<const Size> sizes;
  Window window;
  Budget& budget;
  std::vector<Subset> found;

  static Members last_of(Members jobs) { return std::bit_floor(jobs); }
  [[nodiscard]] Size last_size(Members jobs) const { return sizes[std::bit_width(jobs) - 1]; }

  void extend(Subset held, Members free, int lacking) {
    if (lacking <= 0 && held.sum >= window.least) found.push_back(held);
    for (; std::popcount(free) >= std::max(lacking, 1) && budget.spend(10); free ^= last_of(free)) {
      Size lightest = held.sum;
      Members left = free;
      for (int count = std::max(lacking, 1); count > 0; --count, left ^= last_of(left)) {
        lightest += last_size(left);
      }
      if (lightest > window.most) return;
      extend({held.sum + last_size(free), held.members | last_of(free)}, free ^ last_of(free),
             lacking - 1);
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

std::optional<std::vector<Subset>> strained_machines(Sense sense, std::span<const Size> sizes,
                                                     Members jobs, int machines, Window window,
                                                     Budget& budget) {
  std::vector<Subset> found;
  if (sense == Sense::maximise) {
    SparseLister lister{sizes, window.least, window.most, budget};
    lister.extend({}, jobs, std::popcount(jobs) / machines);
    found = std::move(lister.found);
  } else {
    CrowdedLister lister{sizes, window, budget};
    lister.extend({}, jobs, (std::popcount(jobs) + machines - 1) / machines);
    found = std::move(lister.found);
  }
  if (budget.exhausted()) return std::nullopt;
  return found;
}

bool is_dominated(std::span<const Size> sizes, Members jobs, Subset machine, Members anchor,
                  Target target) {
  const Size slack = target.slack(machine.sum);
  const Members free = jobs & ~machine.members;
  const auto smallest_of = [&](Members some) { return sizes[std::bit_width(some) - 1]; };
  if (!target.covering() && free != 0 && smallest_of(free) <= slack) return true;
  for (Members left = machine.members & ~anchor; left != 0; left &= left - 1) {
    // Of equal jobs the later counts as smaller, so that trades cannot go round in a circle.
    const Members smaller = free & -(left & -left);
    const Members larger = free ^ smaller;
    const Size size = sizes[std::countr_zero(left)];
    if (target.covering() ? size - (smaller != 0 ? sizes[std::countr_zero(smaller)] : 0) <= slack
                          : larger != 0 && smallest_of(larger) - size <= slack) {
      return true;
    }
  }
  return false;
}

}  // namespace fairgrid::identical
