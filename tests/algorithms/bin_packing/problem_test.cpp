#include "algorithms/bin_packing/problem.hpp"

#include <gmock/gmock.h>

#include "algorithms/identical/auto/forced_bins.hpp"
#include "algorithms/search/incumbent.hpp"
#include "tests/algorithms/identical/enumeration.hpp"
#include "tests/support/solve.hpp"

namespace fairgrid::bin_packing {
namespace {

int fewest_by_enumeration(const Instance& instance) {
  if (instance.sizes.empty()) return 0;
  identical::Instance machines{1, instance.sizes};
  while (!identical::can_pack(machines, instance.capacity)) ++machines.machines;
  return machines.machines;
}

/// Half of them are cut from full bins, which first fit seldom puts together again.
Instance drawn(int most, Random& random) {
  Instance instance{std::vector<Size>{1, 12, 100, 3000, Size{1} << 50}[random.below(5)]};
  const Size smallest = instance.capacity * random.below(3) / 8;
  const Size largest = (instance.capacity * random.between(3, 8) + 7) / 8;
  const bool is_cut = random.chance(0.5);
  for (Size room = instance.capacity, left = random.between(1, most); left > 0; --left) {
    const Size size = random.between(smallest, largest);
    instance.sizes.push_back(is_cut ? std::min(size, room) : size);
    room = size >= room ? instance.capacity : room - size;
  }
  return instance;
}

testing::Solved solved(std::string_view algorithm, const Instance& instance,
                       const Settings& settings = {}, Stop stop = {}) {
  return testing::solve(problem(), algorithm, instance, settings, 1, stop);
}

TEST(BinPacking, TheCheckCountsBinsInUse) {
  const Instance instance{10, {6, 4, 0, 5}};
  EXPECT_EQ(check(instance, Solution{3, 3, 0, 1}).objective, 3);
  EXPECT_THROW(check(instance, Solution{0, 1, 1, 0}), InvalidAnswer);
  EXPECT_THROW(check(instance, Solution{0, 1, 2, 4}), InvalidAnswer);
}

TEST(BinPacking, TheFitsFollowTheirDefinitions) {
  Random random(1);
  for (int trial = 0; trial < 500; ++trial) {
    Instance instance = drawn(40, random);
    std::ranges::sort(instance.sizes, std::greater());
    for (const bool takes_best : {false, true}) {
      std::vector<Size> rooms(instance.items(), instance.capacity);
      Solution expected;
      for (const Size size : instance.sizes) {
        const auto room = std::ranges::min_element(
            rooms, {}, [&](Size one) { return std::pair(one < size, takes_best ? one : 0); });
        *room -= size;
        expected.push_back(static_cast<int>(room - rooms.begin()));
      }
      ASSERT_EQ(
          solved(takes_best ? "best-fit-decreasing" : "first-fit-decreasing", instance).solution,
          expected)
          << trial;
    }
  }
}

TEST(BinPacking, TheBoundAndTheReductionKeepTheOptimum) {
  Random random(2);
  int beyond_volume = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    Instance instance = drawn(9, random);
    std::ranges::sort(instance.sizes, std::greater());
    const int fewest = fewest_by_enumeration(instance);
    const auto bound = static_cast<Size>(problem().bound(instance));
    ASSERT_LE(bound, fewest) << trial;
    const Size total = std::reduce(instance.sizes.begin(), instance.sizes.end());
    beyond_volume += (bound - 1) * instance.capacity >= total && total > 0 ? 1 : 0;
    const identical::ForcedBins forced(instance.sizes, instance.capacity);
    ASSERT_EQ(std::max(1, forced.bins + fewest_by_enumeration({instance.capacity, forced.kernel})),
              fewest)
        << trial;
  }
  EXPECT_GT(beyond_volume, 50);
}

TEST(BinPacking, AutoAndEachExactSearchAloneProveTheOptimum) {
  Random random(3);
  int searched = 0;
  for (int trial = 0; trial < 1200; ++trial) {
    const Instance instance = drawn(13, random);
    const testing::Solved by_all = solved("auto", instance, {{"greedy_fill", false}});
    const bool at_start = by_all.text_metrics == Credits().measurements();
    if (at_start && trial > 200) continue;
    searched += at_start ? 0 : 1;
    const int fewest = fewest_by_enumeration(instance);
    ASSERT_TRUE(by_all.optimal && by_all.objective == fewest) << trial;
    ASSERT_EQ(std::ranges::max(*by_all.solution) + 1, fewest) << trial;
    for (const char* search : {"subsets", "patterns", "pairs"}) {
      Settings alone{{"greedy_fill", false}, {"completions", 0.0}, {"walk", 0.0},
                     {"pairs", 0.0},         {"subsets", 0.0},     {"patterns", 0.0}};
      alone.set(search, 1.0);
      const testing::Solved by_one = solved("auto", instance, alone);
      ASSERT_TRUE(by_one.optimal && by_one.objective == fewest) << search << trial;
    }
  }
  EXPECT_GT(searched, 20);
}

TEST(BinPacking, MipIsSoundAtEveryScale) {
  Random random(4);
  for (int trial = 0; trial < 60; ++trial) {
    const Instance instance = drawn(8, random);
    const testing::Solved found = solved("mip", instance);
    ASSERT_LE(found.bound, fewest_by_enumeration(instance)) << trial;
    ASSERT_TRUE(found.optimal || instance.capacity > 3000) << trial;
  }
  EXPECT_EQ(solved("mip", {10, {5, 4, 3, 3, 3, 2}}).objective, 2);
}

TEST(BinPacking, AStoppedRunStillPacksEveryItem) {
  Random random(5);
  const Instance instance =
      std::any_cast<Instance>(problem().generate(resolve(problem().grid, {{"n", 2000}}), random));
  const auto first_fit = solved("first-fit-decreasing", instance).objective;
  for (const char* algorithm : {"auto", "mip"})
    EXPECT_LE(solved(algorithm, instance, {}, testing::stopped()).objective.value(), first_fit);
}

}  // namespace
}  // namespace fairgrid::bin_packing
