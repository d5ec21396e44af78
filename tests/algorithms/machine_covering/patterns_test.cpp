#include <gtest/gtest.h>

#include "algorithms/machine_covering/auto/pattern_search.hpp"
#include "algorithms/machine_covering/bounds.hpp"
#include "tests/algorithms/machine_covering/enumeration.hpp"

namespace fairgrid::machine_covering {
namespace {

Price cheapest_by_enumeration(const Stock& stock, const std::vector<Price>& prices, int kind,
                              Size need) {
  if (need <= 0) return 0;
  Price least = full_price;
  for (int copies = 0; kind < stock.kinds() && copies <= stock.counts[kind]; ++copies) {
    const Size rest = need - copies * stock.sizes[kind];
    least = std::min(
        least, copies * prices[kind] + cheapest_by_enumeration(stock, prices, kind + 1, rest));
  }
  return least;
}

/// The jobs outside the pattern, on one machine fewer.
Instance rest_after(const Instance& instance, Stock stock, const Pattern& pattern) {
  for (const int kind : pattern) --stock.counts[kind];
  Instance rest{instance.machines - 1, {}};
  for (int kind = 0; kind < stock.kinds(); ++kind) {
    EXPECT_GE(stock.counts[kind], 0);
    for (int copy = 0; copy < stock.counts[kind]; ++copy) rest.sizes.push_back(stock.sizes[kind]);
  }
  return rest;
}

TEST(PatternFinder, FindsTheCheapestPatternWithAnyTable) {
  Random random(30);
  Budget budget;
  for (int trial = 0; trial < 2000; ++trial) {
    const Stock stock(crowded_instance(10, random));
    const Size target = random.between(1, stock.total() / 2);
    std::vector<Price> prices(stock.kinds());
    for (Price& price : prices) price = random.chance(0.1) ? 0 : random.below(full_price / 2);
    PatternFinder finder(stock, target, 1 << random.below(11));
    finder.set_prices(prices, budget);
    ASSERT_EQ(finder.cheapest(full_price, budget).floor,
              cheapest_by_enumeration(stock, prices, 0, target))
        << trial;
  }
}

TEST(PatternFinder, DominanceAndPricesKeepAnOptimalPatternForEveryJob) {
  Random random(31);
  Budget budget;
  for (int trial = 0; trial < 400; ++trial) {
    const Instance instance = crowded_instance(9, random);
    const Size optimum = optimum_by_enumeration(instance);
    const Stock stock(instance);
    PatternFinder finder(stock, optimum, 1 << random.below(11));
    PatternLp lp(stock, finder, {});
    const PatternLp::Prices prices = lp.solve(instance.machines, unbounded, budget);
    ASSERT_FALSE(prices.rule_out(instance.machines)) << trial;

    const int others = instance.machines - 1;
    const auto extends_to_optimum = [&](const PricedPattern& choice) {
      const Instance rest = rest_after(instance, stock, choice.pattern);
      EXPECT_GE(stock.total() - Stock(rest).total(), optimum);
      return optimum_by_enumeration(rest) >= optimum;
    };
    for (int anchor = 0; anchor < stock.kinds(); ++anchor) {
      const Completions found = finder.completions(anchor, stock.total() - others * optimum,
                                                   prices.stock - others * prices.floor, budget);
      ASSERT_TRUE(found.complete);
      ASSERT_TRUE(std::ranges::any_of(found.patterns, extends_to_optimum)) << trial;
    }
  }
}

TEST(PatternFinder, DropsWhatOneJobDominates) {
  const Stock stock(Instance{2, {10, 7, 6, 4, 3, 2}});
  Budget budget;
  PatternFinder finder(stock, 15, 100);
  finder.set_prices(std::vector<Price>(stock.kinds()), budget);
  // 10 + 6 and 10 + 3 + 2 remain: 6 could replace 7, 4 + 3 or 4 + 2.
  EXPECT_EQ(finder.completions(0, 100, 0, budget).patterns,
            (std::vector<PricedPattern>{{0, {0, 2}}, {0, {0, 4, 5}}}));
}

TEST(PatternLp, RulesOutWhatCountingCannot) {
  const Instance instance{3, {20, 19, 18, 10, 3, 2}};
  const Stock stock(instance);
  const Size target = optimum_by_enumeration(instance) + 1;
  ASSERT_GE(counting_bound(instance.sizes, instance.machines), target);
  Budget budget;
  PatternFinder finder(stock, target, 100);
  EXPECT_TRUE(PatternLp(stock, finder, {}).solve(3, unbounded, budget).rule_out(3));
}

TEST(PatternSearch, DecidesTheTargetsAroundTheOptimum) {
  Random random(32);
  for (int trial = 0; trial < 300; ++trial) {
    const Instance instance = crowded_instance(13, random);
    const Size optimum = optimum_by_subsets(instance);
    Incumbent incumbent(instance, optimum + 1);
    Budget budget;
    ASSERT_EQ(PatternSearch(incumbent, optimum + 1, {}).decide(budget), Decision::refuted) << trial;
    ASSERT_EQ(PatternSearch(incumbent, optimum, {}).decide(budget), Decision::found) << trial;
    ASSERT_EQ(incumbent.value(), optimum) << trial;
  }
}

TEST(PatternSearch, ResumesAfterItsBudgetEnds) {
  Random random(33);
  for (int trial = 0; trial < 200; ++trial) {
    const Instance instance = crowded_instance(13, random);
    const Size optimum = optimum_by_subsets(instance);
    Incumbent incumbent(instance, optimum);
    PatternSearch search(incumbent, optimum, {});
    Decision decision = Decision::unfinished;
    for (std::int64_t work = 50'000; decision == Decision::unfinished; work += work / 4) {
      Budget budget(work);
      decision = search.decide(budget);
    }
    ASSERT_EQ(decision, Decision::found) << trial;
  }
}

}  // namespace
}  // namespace fairgrid::machine_covering
