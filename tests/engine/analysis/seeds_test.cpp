#include <gmock/gmock.h>

#include <bit>

#include "algorithms/core/names.hpp"
#include "engine/analysis/families.hpp"
#include "engine/analysis/regression.hpp"

namespace fairgrid {
namespace {

double pairs_won(const std::vector<double>& all, unsigned firsts) {
  double won = 0;
  for (std::size_t one = 0; one < all.size(); ++one) {
    for (std::size_t other = 0; other < all.size(); ++other) {
      if ((firsts >> one & 1) != 0 && (firsts >> other & 1) == 0)
        won += all[one] < all[other] ? 1 : all[one] == all[other] ? 0.5 : 0;
    }
  }
  return won;
}

TEST(Seeds, MannWhitneyIsThatOfAllSplits) {
  Random random(1);
  for (int trial = 0; trial < 100; ++trial) {
    std::vector<double> all(random.between(2, 9));
    for (double& value : all)
      value = random.below(8) == 0 ? INFINITY : static_cast<double>(random.between(-2, 3));
    const int count = static_cast<int>(random.between(1, std::ssize(all) - 1));
    const double seen = pairs_won(all, (1U << count) - 1);
    double splits = 0;
    double at_most = 0;
    double at_least = 0;
    for (unsigned firsts = 0; firsts < 1U << all.size(); ++firsts) {
      if (std::popcount(firsts) != count) continue;
      ++splits;
      at_most += pairs_won(all, firsts) <= seen ? 1 : 0;
      at_least += pairs_won(all, firsts) >= seen ? 1 : 0;
    }
    const RankSumTest test =
        mann_whitney(std::span(all).first(count), std::span(all).subspan(count));
    EXPECT_EQ(test.statistic, seen) << trial;
    EXPECT_NEAR(test.p_value, std::min(1.0, 2 * std::min(at_most, at_least) / splits), 1e-12);
  }
}

TEST(Seeds, ManySeedsGetTheNormalTest) {
  std::vector<double> first(40);
  std::vector<double> second(30);
  for (int seed = 0; seed < 40; ++seed) first[seed] = seed % 7;
  for (int seed = 0; seed < 30; ++seed) second[seed] = seed % 9;
  // scipy.stats.mannwhitneyu(first, second, use_continuity=False, method="asymptotic")
  EXPECT_NEAR(mann_whitney(first, second).p_value, 0.222358196463, 1e-9);
}

TEST(Seeds, HolmsCorrectionNeverFallsWithTheRank) {
  EXPECT_THAT(holm({0.25, 0.0625, 0.75, 0.078125}), ::testing::ElementsAre(0.5, 0.25, 0.75, 0.25));
}

/// Runs of about 1000 that the clock cut, with 1% of noise.
bool raises_alarm(Random& random, int runs, double shift, std::optional<double> threshold = {}) {
  const auto cut_run = [&](double mean) {
    return Standing::of({Status::timeout, mean + static_cast<double>(random.between(-10, 10))});
  };
  RegressionCheck check(threshold);
  for (int run = 0; run < runs; ++run) {
    const Standing old = cut_run(1000);
    check.add(RunOrder(Job()), old, cut_run(1000 + shift), true);
  }
  return !check.finding(1).empty();
}

TEST(Seeds, NoisePassesAndALossDoesNot) {
  Random random(2);
  for (const int runs : {1, 3, 20}) {
    int alarms = 0;
    for (int trial = 0; trial < 300; ++trial) alarms += raises_alarm(random, runs, 0) ? 1 : 0;
    EXPECT_LE(alarms, 6) << runs;
    EXPECT_TRUE(raises_alarm(random, runs, 100)) << runs;
  }
  EXPECT_TRUE(raises_alarm(random, 20, 20));
  EXPECT_FALSE(raises_alarm(random, 20, 20, 4));
}

TEST(Seeds, ARunThatEndedByItselfMayLoseOnlyTheThreshold) {
  for (const double threshold : {1, 3}) {
    RegressionCheck check(threshold);
    check.add(RunOrder(Job()), Standing::of({.objective = 100}), Standing::of({.objective = 102}),
              false);
    EXPECT_EQ(check.finding(1).empty(), threshold == 3);
  }
}

TEST(Seeds, AFamilysNameHasAStarForTheWholeValue) {
  Job job;
  for (const std::int64_t restarts : {1, 2}) {
    for (const std::int64_t k : {10, 100}) {
      job.entries.push_back(
          {.label = "p(k=" + std::to_string(k) + ",r=" + std::to_string(restarts) + ')',
           .parameters = {{"k", k}, {"r", restarts}}});
    }
  }
  job.entries.push_back({.label = "plain"});
  EXPECT_THAT(names_of(families_of(job, std::vector<std::size_t>{0, 1, 2, 3, 4}, {"k"})),
              ::testing::ElementsAre("p(k=*,r=1)", "p(k=*,r=2)", "plain"));
}

}  // namespace
}  // namespace fairgrid
