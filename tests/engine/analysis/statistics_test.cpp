#include "engine/analysis/statistics.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "algorithms/core/random.hpp"

namespace fairgrid {
namespace {

using Figures = std::vector<double>;

Figures whole_figures(std::size_t count, int highest, Random& random) {
  Figures figures(count);
  for (double& figure : figures) figure = static_cast<double>(random.between(0, highest));
  return figures;
}

/// The share of all choices of signs whose signed ranks add up to at least as far from zero.
double p_by_enumeration(const Figures& first, const Figures& second) {
  Figures differences;
  for (std::size_t pair = 0; pair < first.size(); ++pair) {
    if (first[pair] != second[pair]) differences.push_back(first[pair] - second[pair]);
  }
  Figures ranks;
  double observed = 0;
  for (const double difference : differences) {
    double rank = 0.5;
    for (const double other : differences) {
      if (std::abs(other) < std::abs(difference)) rank += 1;
      if (std::abs(other) == std::abs(difference)) rank += 0.5;
    }
    observed += std::copysign(ranks.emplace_back(rank), difference);
  }
  const unsigned choices = 1U << ranks.size();
  double as_far = 0;
  for (unsigned signs = 0; signs < choices; ++signs) {
    double sum = 0;
    for (std::size_t index = 0; index < ranks.size(); ++index) {
      sum += (signs >> index & 1) != 0 ? ranks[index] : -ranks[index];
    }
    as_far += std::abs(sum) >= std::abs(observed) ? 1 : 0;
  }
  return as_far / choices;
}

TEST(Wilcoxon, EqualsEnumerationWithTiesAndZeros) {
  Random random(1);
  for (int trial = 0; trial < 1000; ++trial) {
    const Figures first = whole_figures(1 + trial % 13, 1 + trial % 30, random);
    const Figures second = whole_figures(first.size(), 1 + trial % 30, random);
    ASSERT_EQ(wilcoxon(first, second).p_value, p_by_enumeration(first, second)) << trial;
  }
}

TEST(Wilcoxon, IsTheSameEitherWayRound) {
  Random random(2);
  for (int trial = 0; trial < 500; ++trial) {
    const Figures one = whole_figures(1 + trial % 90, 9, random);
    const Figures other = whole_figures(one.size(), 9, random);
    const SignedRankTest forth = wilcoxon(one, other);
    const SignedRankTest back = wilcoxon(other, one);
    ASSERT_EQ(forth.p_value, back.p_value) << trial;
    ASSERT_EQ(forth.statistic, back.statistic) << trial;
    ASSERT_EQ(forth.effect_size, -back.effect_size) << trial;
  }
}

TEST(Wilcoxon, IsExactForFiftyDifferencesAmongAnyZerosAndNormalBeyond) {
  const Figures zeros(200);
  Figures ones(200);
  std::fill_n(ones.begin(), 50, 1);
  EXPECT_EQ(wilcoxon(ones, zeros).p_value, 0x1p-49);
  // With all ranks tied it is the sign test: 40 against 24 is two standard deviations.
  std::fill_n(ones.begin() + 40, 24, -1);
  EXPECT_NEAR(wilcoxon(ones, zeros).p_value, std::erfc(2 / std::numbers::sqrt2), 1e-14);
}

TEST(Wilcoxon, SeesThroughRounding) {
  EXPECT_EQ(wilcoxon(Figures(9, 0.1 + 0.2), Figures(9, 0.3)).p_value, 1);
  Random random(3);
  for (int trial = 0; trial < 300; ++trial) {
    Figures first = whole_figures(1 + trial % 70, 1'000'000, random);
    Figures second = first;
    for (double& figure : second) figure += static_cast<double>(random.between(-3, 4));
    const double p_value = wilcoxon(first, second).p_value;
    for (double& figure : first) figure /= 3;
    for (double& figure : second) figure *= 1.0 / 3;
    ASSERT_EQ(wilcoxon(first, second).p_value, p_value) << trial;
  }
}

TEST(Wilcoxon, TellsHugeWholeNumbersApart) {
  const Figures near{0x1p53 - 1, 0x1p53 - 5, 0x1p53 - 6};
  EXPECT_EQ(wilcoxon(near, Figures(3, 0x1p53 - 2)).statistic, 1);
  EXPECT_EQ(wilcoxon(near, Figures(3, 0x1p53 - 4)).statistic, 3);
}

TEST(SignTest, IsTheBinomialTail) {
  for (int tosses = 0; tosses <= 40; ++tosses) {
    double ways = 1;
    double tail = 0;
    for (int fewer = 0; 2 * fewer <= tosses; ++fewer) {
      tail += std::ldexp(ways, -tosses);
      EXPECT_NEAR(sign_test(fewer, tosses - fewer) / std::min(1.0, 2 * tail), 1, 1e-12);
      ways = ways * (tosses - fewer) / (fewer + 1);
    }
  }
}

TEST(Friedman, IsTheSignTestForTwoAlgorithmsHoweverManyInstancesTie) {
  const FriedmanTest test = friedman(Figures{1.545, 1.455}, 100, 9 * 0.5);
  EXPECT_NEAR(test.statistic, 9, 1e-11);
  EXPECT_NEAR(test.p_value, std::erfc(3 / std::numbers::sqrt2), 1e-13);
  EXPECT_NEAR(test.adjusted_p_values[0], test.p_value, 1e-13);
  EXPECT_EQ(friedman(Figures(3, 2), 5, 0).adjusted_p_values, Figures(3, 1));
}

TEST(Summarise, GivesEqualValuesBackWithNoMargin) {
  for (const double value : {0.0, 0.1, 1000.0, 1e15 + 1}) {
    for (const char* statistic : {"mean", "median", "geomean", "interval"}) {
      EXPECT_EQ(summarise(statistic, Figures(3, value)).value().value, value) << statistic;
    }
    EXPECT_EQ(summarise("interval", Figures(3, value)).value().margin, 0);
  }
}

TEST(Summarise, KnowsItsEdges) {
  EXPECT_NEAR(summarise("interval", {1, 3}).value().margin.value(), 12.7062, 1e-4);
  EXPECT_FALSE(summarise("interval", {1}).value().margin);
  EXPECT_NEAR(summarise("geomean", {8, 2}).value().value, 4, 1e-14);
  EXPECT_EQ(summarise("geomean", {8, 0}).value().value, 0);
  EXPECT_FALSE(summarise("geomean", {8, -2}));
  EXPECT_FALSE(summarise("mean", {}));
}

}  // namespace
}  // namespace fairgrid
