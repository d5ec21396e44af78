#include "algorithms/identical/auto/pattern_search.hpp"
#include "tests/algorithms/identical/both_problems.hpp"

namespace fairgrid::identical {
namespace {

FOR_BOTH_PROBLEMS(Patterns);

/// Of the patterns from this kind onward, or `limit` if that is less.
Price cheapest_by_enumeration(const Stock& stock, const std::vector<Price>& prices, int kind,
                              Target target, Price limit) {
  if (kind == stock.kinds()) return target.met_by(0) ? std::min<Price>(0, limit) : limit;
  Price least = limit;
  for (int copies = 0; copies <= stock.counts[kind]; ++copies) {
    const Price price = copies * prices[kind];
    const Target rest{target.sense, target.load - copies * stock.sizes[kind]};
    least = price + cheapest_by_enumeration(stock, prices, kind + 1, rest, least - price);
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

TEST_P(Patterns, TheCheapestIsFoundWithAnyTable) {
  Random random(30);
  Budget budget;
  for (int trial = 0; trial < 2000; ++trial) {
    const Stock stock(crowded_instance(10, random));
    const Target aim{sense, random.between(1, stock.total())};
    std::vector<Price> prices(stock.kinds());
    const Price dearest = full_price >> random.below(3);
    for (Price& price : prices) price = random.chance(0.1) ? 0 : aim.sign() * random.below(dearest);
    PatternFinder finder(stock, aim, 1 << random.below(11));
    finder.set_prices(prices, budget);
    const Price limit = aim.covering() ? full_price : 0;
    ASSERT_EQ(finder.cheapest(limit, budget).floor,
              cheapest_by_enumeration(stock, finder.prices(), 0, aim, limit))
        << trial;
  }
}

TEST_P(Patterns, DominanceAndPricesKeepAnOptimalOneForEveryJob) {
  Random random(31);
  Budget budget;
  for (int trial = 0; trial < 400; ++trial) {
    const Instance instance = crowded_instance(9, random);
    const Target optimum = optimum_of(instance);
    const Stock stock(instance);
    PatternFinder finder(stock, optimum, 1 << random.below(11));
    PatternLp lp(stock, finder, {});
    const PatternLp::PriceTotals prices =
        lp.solve(instance.machines, PatternLp::Until::optimal, budget).value();
    ASSERT_FALSE(prices.rule_out(instance.machines)) << trial;

    const auto extends_to_optimum = [&](const PricedPattern& choice) {
      EXPECT_TRUE(optimum.met_by(stock.load(choice.pattern)));
      return optimum.met_by(optimum_of(rest_after(instance, stock, choice.pattern)).load);
    };
    for (int anchor = 0; anchor < stock.kinds(); ++anchor) {
      const Completions found =
          finder.completions(anchor, optimum.window(stock.total(), instance.machines),
                             prices.stock - (instance.machines - 1) * prices.floor, budget);
      ASSERT_TRUE(found.complete);
      ASSERT_TRUE(std::ranges::any_of(found.patterns, extends_to_optimum)) << trial;
    }
  }
}

TEST_P(Patterns, ThoseThatOneJobDominatesAreDropped) {
  const Stock stock(Instance{2, {10, 7, 6, 4, 3, 2}});
  Budget budget;
  PatternFinder finder(stock, target(15), 100);
  finder.set_prices(std::vector<Price>(stock.kinds()), budget);
  // In covering, 6 could replace 7, 4 + 3 or 4 + 2. For the makespan, 4 could replace 3 or 2.
  const int single = sense == Sense::maximise ? 2 : 3;
  EXPECT_EQ(finder.completions(0, target(15).up_to(single == 2 ? 100 : 0), 0, budget).patterns,
            (std::vector<PricedPattern>{{0, {0, single}}, {0, {0, 4, 5}}}));
}

TEST_P(Patterns, PricesRuleOutWhatCountingCannot) {
  Random random(34);
  int beyond_counting = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const Instance instance = crowded_instance(10, random);
    const Target optimum = optimum_of(instance);
    const Target beyond = optimum.eased_by(-1);
    Incumbent incumbent = loosely_bounded(instance);
    PatternSearch search(incumbent, {});
    Budget budget;
    const auto prices = search.prices_against(beyond, budget);
    ASSERT_FALSE(search.prices_against(optimum, budget)) << trial;
    if (!prices || !beyond.met_by(counting_bound(sense, instance.sizes, instance.machines)))
      continue;
    ++beyond_counting;
    const Stock stock(instance);
    ASSERT_LT(
        std::inner_product(prices->begin(), prices->end(), stock.counts.begin(), Price{0}),
        instance.machines * cheapest_by_enumeration(stock, *prices, 0, beyond, 20 * full_price))
        << trial;
  }
  EXPECT_GT(beyond_counting, 50);
}

TEST_P(Patterns, TheSearchDecidesTheTargetsAroundTheOptimum) {
  Random random(32);
  for (int trial = 0; trial < 300; ++trial) {
    const Instance instance = crowded_instance(13, random);
    const Target optimum = optimum_of(instance);
    Incumbent incumbent = loosely_bounded(instance);
    PatternSearch search(incumbent, {});
    Budget budget;
    ASSERT_EQ(search.decide(optimum.eased_by(-1), budget), Decision::refuted) << trial;
    ASSERT_EQ(search.decide(optimum, budget), Decision::found) << trial;
    ASSERT_EQ(incumbent.value(), optimum.load) << trial;
    ASSERT_EQ(search.decide(optimum.eased_by(-2), budget), Decision::refuted) << trial;
  }
}

TEST_P(Patterns, TheSearchResumesAfterItsBudgetEnds) {
  Random random(33);
  for (int trial = 0; trial < 100; ++trial) {
    const Instance instance = crowded_instance(13, random);
    Incumbent incumbent = loosely_bounded(instance);
    PatternSearch search(incumbent, {});
    for (std::int64_t work = 50'000; !incumbent.proven(); work += work / 4) {
      Budget budget(work);
      search.advance(budget);
    }
    ASSERT_EQ(incumbent.value(), optimum_of(instance).load) << trial;
  }
}

}  // namespace
}  // namespace fairgrid::identical
