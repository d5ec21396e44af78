// Each half of the moves has 32 subsets. One half lies across the lanes, and the other is walked.
#include <algorithm>
#include <limits>

#include "algorithms/fair_allocation/auto/combinations.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "algorithms/fair_allocation/auto/combinations_lanes.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace fairgrid::fair_allocation::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

constexpr int subsets = 1 << moves_in_half;
using Floats = hn::CappedTag<float, subsets>;
using Row = std::array<float, subsets>;

/// For each move of a half, 1 in the subsets that hold it.
constexpr auto membership = [] {
  std::array<Row, moves_in_half> rows{};
  for (int move = 0; move < moves_in_half; ++move) {
    for (int subset = 0; subset < subsets; ++subset) {
      rows[move][subset] = static_cast<float>(subset >> move & 1);
    }
  }
  return rows;
}();

template <class Part>
HWY_INLINE void sum_subsets(Row& sums, const Effect& start, const Effect* moves, Part part) {
  const Floats d;
  for (std::size_t first = 0; first < subsets; first += Lanes(d)) {
    auto sum = Set(d, part(start));
    for (int move = 0; move < moves_in_half; ++move) {
      sum = Add(sum, Mul(Set(d, part(moves[move])), LoadU(d, &membership[move][first])));
    }
    StoreU(sum, d, &sums[first]);
  }
}

struct SubsetSums {
  std::array<Row, 2> excess;
  std::array<Row, 2> shortfall;
  Row cost;

  HWY_INLINE SubsetSums(const Effect& start, const Effect* moves) {
    for (const int side : {0, 1}) {
      sum_subsets(excess[side], start, moves, [=](const Effect& of) { return of.excess[side]; });
      sum_subsets(shortfall[side], start, moves,
                  [=](const Effect& of) { return of.shortfall[side]; });
    }
    sum_subsets(cost, start, moves, [](const Effect& of) { return of.cost; });
  }
};

unsigned best_combination_in_lanes(const Effect& state, const Effects& moves) {
  const Floats d;
  const SubsetSums across(state, moves.data());
  const SubsetSums walked({}, &moves[moves_in_half]);
  const auto never = Set(d, std::numeric_limits<float>::infinity());
  Row lowest;
  Row partner;
  for (std::size_t first = 0; first < subsets; first += Lanes(d)) {
    auto best = never;
    auto best_subset = Zero(d);
    auto subset_in_lanes = Zero(d);
    for (int subset = 0; subset < subsets; ++subset) {
      const auto sum = [&](const Row& one, const Row& other)
                           HWY_ATTR { return Add(LoadU(d, &one[first]), Set(d, other[subset])); };
      const auto excess =
          Max(sum(across.excess[0], walked.excess[0]), sum(across.excess[1], walked.excess[1]));
      const auto one = Max(sum(across.shortfall[0], walked.shortfall[0]), Zero(d));
      const auto other = Max(sum(across.shortfall[1], walked.shortfall[1]), Zero(d));
      const auto energy =
          Add(Add(Add(Mul(one, one), Mul(other, other)), sum(across.cost, walked.cost)),
              IfThenElseZero(Gt(excess, Zero(d)), never));
      best_subset = Max(best_subset, IfThenElseZero(Lt(energy, best), subset_in_lanes));
      best = Min(best, energy);
      subset_in_lanes = Add(subset_in_lanes, Set(d, 1));
    }
    StoreU(best, d, &lowest[first]);
    StoreU(best_subset, d, &partner[first]);
  }
  const auto winner = static_cast<unsigned>(std::ranges::min_element(lowest) - lowest.begin());
  return winner | static_cast<unsigned>(partner[winner]) << moves_in_half;
}

}  // namespace fairgrid::fair_allocation::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fairgrid::fair_allocation {

HWY_EXPORT(best_combination_in_lanes);

unsigned best_combination(const Effect& state, const Effects& moves) {
  return HWY_DYNAMIC_DISPATCH(best_combination_in_lanes)(state, moves);
}

}  // namespace fairgrid::fair_allocation
#endif
