#include <gmock/gmock.h>

#include "algorithms/search/machine_heap.hpp"
#include "algorithms/search/radix_heap.hpp"
#include "algorithms/search/turns.hpp"

namespace fairgrid {
namespace {

TEST(RadixHeap, PopsInOrderOfCost) {
  Random random(1);
  std::vector<double> costs(500);
  RadixHeap<double> heap;
  for (double& cost : costs) {
    cost = static_cast<double>(random.between(-40, 40)) / 8;
    heap.push(cost, cost);
  }
  std::ranges::sort(costs);
  for (const double cost : costs) ASSERT_EQ(heap.pop(), cost);
  EXPECT_TRUE(heap.empty());
}

TEST(MachineHeap, KeepsTheLowestKeyOnTop) {
  Random random(2);
  std::vector<std::int64_t> keys(20, 1000);
  MachineHeap<std::int64_t, std::less<>, true> heap(20);
  for (int step = 0; step < 300; ++step) {
    const auto machine = static_cast<int>(random.below(20));
    heap.promote({keys[machine] -= random.between(1, 9), machine});
    ASSERT_EQ(heap.top().key, std::ranges::min(keys));
  }
}

TEST(Turns, GrowToTheirLongestAndEndOnceThatSpendsNothing) {
  Budget budget;
  std::vector<std::int64_t> turns;
  take_turns(
      {10, 200, 50}, budget, [] { return false; },
      [&](int round, std::int64_t turn) {
        turns.push_back(turn);
        if (round == 3) budget.spend();
      });
  EXPECT_THAT(turns, ::testing::ElementsAre(10, 20, 40, 50, 50));
}

TEST(Turns, CloseTheGapAtEveryOptimum) {
  for (int optimum = 0; optimum <= 30; ++optimum) {
    IncumbentOf<int, Sense::minimise> incumbent;
    incumbent.offer({}, 30);
    incumbent.tighten(0);
    incumbent.credit("decider");
    close_gap(incumbent, Budget(), [&](int target) {
      if (target < optimum) return Decision::refuted;
      incumbent.offer({}, target);
      return Decision::found;
    });
    EXPECT_EQ(incumbent.value(), optimum);
    EXPECT_EQ(incumbent.bound(), optimum);
    EXPECT_STREQ(incumbent.credits().solution, optimum == 30 ? "start" : "decider");
    EXPECT_STREQ(incumbent.credits().bound, optimum == 0 ? "start" : "decider");
  }
}

}  // namespace
}  // namespace fairgrid
