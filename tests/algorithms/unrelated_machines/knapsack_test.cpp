#include "algorithms/unrelated_machines/auto/knapsack.hpp"

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <algorithm>
#include <set>

#include "algorithms/core/random.hpp"

namespace fairgrid::unrelated_machines {
namespace {

struct KnapsackCase {
  std::vector<KnapsackItem> items;
  Time capacity = 0;
};

std::multiset<Time> random_weights(int count, Time lightest, Time heaviest, Random& random) {
  std::multiset<Time> weights;
  while (std::ssize(weights) < count) weights.insert(random.between(lightest, heaviest));
  return weights;
}

/// Profits follow the weights, as multipliers do, or ignore them.
KnapsackCase random_knapsack(Time lightest, Time heaviest, Random& random) {
  KnapsackCase drawn{.capacity = random.between(heaviest, 5 * heaviest)};
  const Time correlation = random.chance(0.5) ? 1000 : 0;
  for (const Time weight : random_weights(random.below(11), lightest, heaviest, random)) {
    const auto profit = static_cast<Profit>(correlation * weight / heaviest + random.below(40));
    drawn.items.push_back({weight, profit, random.chance(0.3)});
  }
  return drawn;
}

/// Sets `with` and `without` from every packing, and returns the best profit.
Profit enumerate_packings(KnapsackCase& drawn) {
  Profit best = 0;
  for (unsigned packing = 0; packing < 1U << drawn.items.size(); ++packing) {
    Time weight = 0;
    Profit profit = 0;
    for (std::size_t index = 0; index < drawn.items.size(); ++index) {
      if ((packing >> index & 1) == 0) continue;
      weight += drawn.items[index].weight;
      profit += drawn.items[index].profit;
    }
    if (weight > drawn.capacity) continue;
    best = std::max(best, profit);
    for (std::size_t index = 0; index < drawn.items.size(); ++index) {
      Profit& forced =
          (packing >> index & 1) != 0 ? drawn.items[index].with : drawn.items[index].without;
      forced = std::max(forced, profit);
    }
  }
  return best;
}

void hold_against_enumeration(KnapsackCase drawn, Profit margin, bool exact) {
  KnapsackCase truth = drawn;
  const Profit best = enumerate_packings(truth);
  Budget budget;
  const Profit found = Knapsack().probe(drawn.items, drawn.capacity, margin, budget);
  ASSERT_GE(found, best);
  Time weight = 0;
  Profit profit = 0;
  for (std::size_t index = 0; index < drawn.items.size(); ++index) {
    const KnapsackItem& item = drawn.items[index];
    ASSERT_GE(item.with, truth.items[index].with);
    ASSERT_GE(item.without, truth.items[index].without);
    if (!exact) continue;
    ASSERT_LE(item.with, std::max(truth.items[index].with, best - margin - 1));
    ASSERT_LE(item.without, std::max(truth.items[index].without, best - margin - 1));
    weight += item.packed ? item.weight : 0;
    profit += item.packed ? item.profit : 0;
  }
  ASSERT_TRUE(!exact || (found == best && profit == best && weight <= drawn.capacity));
}

TEST(Knapsack, IsExactOnEveryInstructionSet) {
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    Random random(1);
    for (int trial = 0; trial < 700 && !HasFailure(); ++trial) {
      hold_against_enumeration(random_knapsack(0, 20, random), trial % 30, true);
      hold_against_enumeration(random_knapsack(1, 500, random), trial % 30, true);
      hold_against_enumeration(random_knapsack(1000, 1100, random), trial % 30, true);
    }
  }
  hwy::SetSupportedTargetsForTest(0);
}

TEST(Knapsack, IsExactOnAFewHugeWeights) {
  Random random(3);
  for (int trial = 0; trial < 1000 && !HasFailure(); ++trial) {
    hold_against_enumeration(random_knapsack(1, 1'000'000'000, random), trial % 30, true);
    hold_against_enumeration(random_knapsack(999'999'900, 1'000'000'000, random), trial % 30, true);
  }
}

// Profits in step with the weights leave no packing dominated, so the lists give up too.
TEST(Knapsack, BoundsFromAboveWhenTheTableDoesNotFit) {
  Random random(2);
  for (int trial = 0; trial < 100 && !HasFailure(); ++trial) {
    KnapsackCase drawn{.capacity = 4'000'000'000};
    for (const Time weight : random_weights(14, 1, 1'000'000'000, random)) {
      drawn.items.push_back({weight, static_cast<Profit>(weight / 100)});
    }
    hold_against_enumeration(drawn, 1000 * trial, false);
  }
}

}  // namespace

}  // namespace fairgrid::unrelated_machines
