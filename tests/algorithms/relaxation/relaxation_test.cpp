#include <gmock/gmock.h>

#include "algorithms/core/random.hpp"
#include "algorithms/relaxation/knapsack_table.hpp"
#include "algorithms/relaxation/twins.hpp"

namespace fairgrid {
namespace {

using RealTable = KnapsackTable<double>;
constexpr double unreachable = -1e9;

double best_by_enumeration(std::span<const RealTable::Item> items, auto accepts) {
  double best = unreachable;
  for (unsigned subset = 0; subset < 1U << items.size(); ++subset) {
    RealTable::Item sum;
    for (std::size_t item = 0; item < items.size(); ++item) {
      if ((subset >> item & 1) == 0) continue;
      sum = {sum.weight + items[item].weight, sum.profit + items[item].profit};
    }
    if (accepts(sum.weight)) best = std::max(best, sum.profit);
  }
  return best;
}

TEST(KnapsackTable, MatchesEnumerationWithinAndReachingEachAmount) {
  Random random(3);
  for (int trial = 0; trial < 200; ++trial) {
    std::vector<RealTable::Item> items(random.below(8));
    for (auto& item : items) item = {random.between(1, 30), static_cast<double>(random.below(50))};
    const std::int64_t largest = random.between(0, 70);
    RealTable table;
    table.fill_within(items, largest);
    for (std::int64_t amount = 0; amount <= largest; ++amount) {
      ASSERT_EQ(table.best(items.size(), amount),
                best_by_enumeration(items, [&](auto weight) { return weight <= amount; }));
    }
    for (auto& item : items) item.profit = -item.profit;
    table.fill_reaching(items, largest, unreachable);
    for (std::int64_t amount = 0; amount <= largest; ++amount) {
      ASSERT_EQ(table.best(items.size(), amount),
                best_by_enumeration(items, [&](auto weight) { return weight >= amount; }));
    }
  }
}

TEST(Twins, AreNamedByTheFirstOfThem) {
  const std::vector speeds{3, 1, 3, 2, 1, 3};
  EXPECT_THAT(first_twins(6, [&](int machine) { return speeds[machine]; }),
              ::testing::ElementsAre(0, 1, 0, 3, 1, 0));
}

}  // namespace
}  // namespace fairgrid
