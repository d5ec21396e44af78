#include "algorithms/fair_sequences/auto/length_sweep.hpp"

#include <algorithm>

#include "algorithms/fair_sequences/auto/restart.hpp"
#include "algorithms/fair_sequences/bounds.hpp"

namespace fairgrid::fair_sequences {
namespace {

/// So many of the shortest open lengths get half of the work.
constexpr int favoured_lengths = 16;

/// The shares sum to 1 over all ranks, so none depends on how many lengths follow.
std::int64_t share_of(std::int64_t work, std::int64_t rank) {
  return work / (rank + favoured_lengths) / (rank + favoured_lengths + 1) * favoured_lengths;
}

int longest_affordable(const Instance& instance, std::int64_t work) {
  return std::min<std::int64_t>(instance.max_length, share_of(work, 0) / least_work_for_a_place);
}

}  // namespace

void sweep_lengths(const Instance& instance, Incumbent& incumbent, std::uint64_t seed,
                   std::int64_t work, Budget& budget) {
  Budget sweep = budget.part(work);
  const int longest = longest_affordable(instance, work);
  int failures = 0;
  for (int shortest = instance.symbols();
       shortest <= longest && !incumbent.proven() && sweep.spend(longest);) {
    const Cost to_beat = incumbent.value();
    const std::vector<int> deadlines = deadlines_for(instance, to_beat - 1);
    for (const int length : open_lengths(deadlines, longest)) {
      if (length < shortest) continue;
      Budget attempts = sweep.part(share_of(work, failures));
      if (attempts.left() < least_work_for_a_place * length) return;
      Random random(seed + length);
      while (incumbent.value() == to_beat && !attempts.exhausted()) {
        const Solution sequence = restart(deadlines, length, work, random, attempts);
        incumbent.offer(sequence, cost_of(instance, sequence));
      }
      shortest = length;
      if (incumbent.value() < to_beat) break;
      ++failures;
    }
    if (incumbent.value() == to_beat) return;
  }
}

void sweep_bounds(const Instance& instance, Incumbent& incumbent, std::uint64_t seed,
                  std::int64_t work, Budget& budget) {
  Budget sweep = budget.part(work);
  const int longest = longest_affordable(instance, work);
  Instance shorter{instance.priorities, 0};
  Cost target = incumbent.value() - 1;
  for (int rank = 0; !incumbent.proven() && sweep.spend(longest); ++rank) {
    target = std::min(target, incumbent.value() - 1);
    const std::vector<int> lengths = open_lengths(deadlines_for(instance, target), longest);
    const auto next = std::ranges::upper_bound(lengths, shorter.max_length);
    Budget attempts = sweep.part(share_of(work, rank));
    if (next == lengths.end() || attempts.left() < least_work_for_a_place * *next) return;
    shorter.max_length = *next;
    target = counting_bound(shorter, budget.stop());
    const std::vector<int> deadlines = deadlines_for(instance, target);
    Random random(seed + *next);
    while (incumbent.value() > target && !attempts.exhausted()) {
      const Solution sequence = restart(deadlines, *next, work, random, attempts);
      incumbent.offer(sequence, cost_of(instance, sequence));
    }
  }
}

}  // namespace fairgrid::fair_sequences
