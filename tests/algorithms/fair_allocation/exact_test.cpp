#include <gtest/gtest.h>

#include "algorithms/fair_allocation/auto/packing.hpp"
#include "algorithms/fair_allocation/problem.hpp"
#include "tests/algorithms/fair_allocation/enumeration.hpp"

namespace fairgrid::fair_allocation {
namespace {

constexpr std::uint64_t exact_seeds = 1000;

TEST(Auto, ProvesTheOptimumOfSmallInstances) {
  for (std::uint64_t seed = 0; seed < exact_seeds; ++seed) {
    const Instance instance = small_instance(seed);
    const double optimum = enumerate(instance);
    const Solved solved = solve("auto", instance);
    ASSERT_NEAR(*solved.objective, optimum, score_tolerance * optimum) << seed;
    ASSERT_TRUE(solved.optimal) << seed;
  }
}

TEST(Auto, BoundsTheOptimumAtAnyEffort) {
  for (std::uint64_t seed = 0; seed < exact_seeds; ++seed) {
    const Instance instance = small_instance(seed);
    const Solved solved = solve("auto", instance, {{"effort", std::int64_t{1} << seed % 21}});
    ASSERT_GE(*solved.bound * (1 + score_tolerance), enumerate(instance)) << seed;
    ASSERT_GE(*solved.objective, *solve("ismart", instance).objective) << seed;
  }
}

TEST(Packing, FindsTheOptimumAndNothingAboveIt) {
  std::uint64_t positive = 0;
  for (std::uint64_t seed = 0; seed < 2 * exact_seeds; ++seed) {
    const Instance instance = small_instance(seed, 12);
    const double optimum = enumerate(instance);
    Budget budget;
    ASSERT_EQ(pack_above(instance, optimum * (1 + 1e-12), budget).decision, Decision::refuted)
        << seed;
    if (optimum == 0) continue;
    ++positive;
    const SearchResult packing = pack_above(instance, optimum * (1 - 1e-12), budget);
    ASSERT_EQ(packing.decision, Decision::found) << seed;
    ASSERT_NEAR(check(instance, packing.solution).objective, optimum, 2e-12 * optimum) << seed;
  }
  EXPECT_GT(positive, exact_seeds / 2);
}

/// Here the machines have just room for all jobs, and many orders lead to the same jobs left.
TEST(Packing, DecidesTheThesisScenariosAsEnumerationDoes) {
  Random random(2);
  for (int trial = 0; trial < 120; ++trial) {
    const std::string scenario{"LXARP"[trial % 5], "ID"[trial / 5 % 2], "LLT"[trial % 3],
                               "ID"[trial / 10 % 2]};
    const Instance instance = draw(3 + trial / 60, 10, scenario, random);
    const double optimum = enumerate(instance);
    Budget budget;
    ASSERT_EQ(pack_above(instance, optimum * (1 + 1e-12), budget).decision, Decision::refuted)
        << trial;
    if (optimum == 0) continue;
    const SearchResult packing = pack_above(instance, optimum * (1 - 1e-12), budget);
    ASSERT_EQ(packing.decision, Decision::found) << trial;
    ASSERT_NEAR(check(instance, packing.solution).objective, optimum, 2e-12 * optimum) << trial;
  }
}

TEST(Packing, ClaimsNothingWhenItsBudgetEnds) {
  int cut_short = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const Instance instance = small_instance(seed);
    const double optimum = enumerate(instance);
    for (std::int64_t work = 100; work < 1'000'000 && optimum > 0; work += work / 4) {
      Budget budget(work);
      ASSERT_NE(pack_above(instance, optimum * (1 - 1e-12), budget).decision, Decision::refuted)
          << seed;
      cut_short += budget.exhausted() ? 1 : 0;
    }
  }
  EXPECT_GT(cut_short, 50);
}

TEST(Mip, ReachesAndBoundsTheOptimum) {
  for (std::uint64_t seed = 0; seed < exact_seeds / 5; ++seed) {
    const Instance instance = small_instance(seed, 8);
    const double optimum = enumerate(instance);
    const Solved solved = solve("mip", instance);
    ASSERT_GE(*solved.bound * (1 + score_tolerance), optimum) << seed;
    // The last two kinds of instance lie beyond Cbc's precision.
    if (seed % 5 > 2) continue;
    ASSERT_NEAR(*solved.objective, optimum, 1e-5 * optimum) << seed;
    ASSERT_TRUE(solved.optimal) << seed;
  }
}

TEST(Mip, KeepsAValidBoundAtItsNodeLimit) {
  Random random(1);
  const Instance instance = draw(3, 13, "XDTD", random);
  const Solved solved = solve("mip", instance, {{"nodes", 1}});
  EXPECT_GE(*solved.bound * (1 + score_tolerance), enumerate(instance));
}

void expect_optimum(const Instance& instance, double score, double total_benefit) {
  for (const char* algorithm : {"auto", "mip", "ismart", "genetic"}) {
    EXPECT_NEAR(*solve(algorithm, instance).objective, score, 1e-12) << algorithm;
  }
  const Solved solved = solve("auto", instance);
  EXPECT_TRUE(solved.optimal);
  EXPECT_DOUBLE_EQ(solved.metrics.back().value, total_benefit);
}

TEST(EdgeCases, AJobThatFitsNowhereStaysOut) {
  expect_optimum({{4, 5}, {{{9, 4, 5}}}, {{{100, 8, 10}}}}, 2, 18);
}

TEST(EdgeCases, SpareCapacityTakesEveryJob) {
  expect_optimum({{100, 100}, {{{1, 2, 3}}}, {{{5, 4, 3}}}}, 0.05, 12);
}

TEST(EdgeCases, DecimalsFitExactly) {
  expect_optimum({{0.3}, {{{0.1, 0.2}}}, {{{1, 2}}}}, 10, 3);
  expect_optimum({{0.3}, {{{0.1, 0.2000000001}}}, {{{1, 2}}}}, 2 / 0.3, 2);
}

TEST(EdgeCases, FewerJobsThanMachinesStillEarnTheirBenefit) {
  expect_optimum({{5, 5, 5}, {{{2, 3}}}, {{{1, 1}, {7, 2}, {3, 9}}}}, 0, 16);
}

TEST(Check, RefusesAnOverloadBeyondTheTolerance) {
  const auto with_second = [](double workload) {
    return Instance{{1}, {{{0.5, workload}}}, {{{1, 2}}}};
  };
  EXPECT_EQ(check(with_second(0.5 + 0.9e-10), Solution{0, 0}).objective, 3);
  EXPECT_THROW(check(with_second(0.5 + 1.1e-10), Solution{0, 0}), InvalidAnswer);
  EXPECT_THROW(check(with_second(9e15), Solution{0, 0}), InvalidAnswer);
  EXPECT_THROW(check(with_second(0.5), Solution{0, 1}), InvalidAnswer);
  EXPECT_EQ(check(with_second(9), Solution{0, -1}).objective, 1);
}

}  // namespace
}  // namespace fairgrid::fair_allocation
