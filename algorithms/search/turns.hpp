// How a solver shares its work among methods, not knowing which of them will close the gap.
#pragma once

#include <numeric>

#include "algorithms/search/decision.hpp"
#include "algorithms/search/incumbent.hpp"

namespace fairgrid {

/// With turns that grow geometrically, the work on methods that fail stays within a constant
/// factor of the work that the right one needs.
struct Pace {
  std::int64_t first_work = 0;
  std::int64_t growth_percent = 200;
  std::int64_t most_work = Budget::unlimited / 8;
};

/// Calls `play(round, work)`, with rounds from 0, until `finished()`, or until even the longest
/// turn spends nothing of the budget, because every method that suits the instance is switched off.
void take_turns(Pace pace, const Budget& budget, auto finished, auto play) {
  __int128_t work = pace.first_work;
  for (int round = 0; !finished(); ++round, work = work * pace.growth_percent / 100) {
    work = std::min<__int128_t>(work, pace.most_work);
    const std::int64_t spent = budget.spent();
    play(round, static_cast<std::int64_t>(work));
    if (work == pace.most_work && budget.spent() == spent) return;
  }
}

/// Closes the gap with a search that decides targets, and offers what it finds. Targets just past
/// the incumbent, which is often optimal, alternate with targets in the middle of the gap.
template <std::integral Objective, Sense Direction>
void close_gap(IncumbentOf<Objective, Direction>& incumbent, const Budget& budget, auto decide) {
  constexpr Objective step = Direction == Sense::maximise ? 1 : -1;
  Objective farthest = incumbent.bound();
  for (bool bisect = false; incumbent.is_better(farthest, incumbent.value()) && !budget.exhausted();
       bisect = !bisect) {
    const Objective nearest = incumbent.value() + step;
    const Objective target = bisect ? std::midpoint(farthest, nearest) : nearest;
    const Decision decision = decide(target);
    if (decision == Decision::refuted) incumbent.tighten(target - step);
    if (decision != Decision::found) farthest = target - step;
  }
}

}  // namespace fairgrid
