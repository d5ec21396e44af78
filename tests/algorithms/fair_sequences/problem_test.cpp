#include "algorithms/fair_sequences/problem.hpp"

#include <gmock/gmock.h>

#include "algorithms/fair_sequences/bounds.hpp"
#include "tests/algorithms/fair_sequences/enumeration.hpp"
#include "tests/support/errors.hpp"
#include "tests/support/solve.hpp"

namespace fairgrid::fair_sequences {
namespace {

TEST(Enumeration, GivesFigure1sOptimumAtEachLength) {
  std::vector<Cost> optima;
  for (int length = 5; length <= 10; ++length) {
    optima.push_back(Enumeration(figure_1.priorities, length, no_sequence).best());
  }
  EXPECT_THAT(optima, ::testing::ElementsAre(50, 36, 40, 32, 30, 30));
}

TEST(Check, CountsTheGapAroundTheEnd) {
  EXPECT_EQ(check(figure_1, Solution{0, 1, 2, 3, 4}).objective, 50);
  EXPECT_EQ(check(figure_1, Solution{1, 0, 0, 2, 3, 4}).objective, 50);
  EXPECT_EQ(check(figure_1, Solution{0, 1, 2, 0, 3, 4}).objective, 36);
}

TEST(Check, RefusesMissingOrUnknownSymbolsAndLongSequences) {
  EXPECT_THROW(check(figure_1, Solution{}), InvalidAnswer);
  EXPECT_THROW(check(figure_1, Solution{0, 1, 2, 3, 0}), InvalidAnswer);
  EXPECT_THROW(check(figure_1, Solution{0, 1, 2, 3, 4, 5}), InvalidAnswer);
  EXPECT_THROW(check(figure_1, Solution{0, 1, 2, 3, 4, -1}), InvalidAnswer);
  EXPECT_THROW(check(figure_1, Solution{0, 1, 2, 3, 4, 0, 1, 2, 3, 4}), InvalidAnswer);
}

TEST(Generator, DrawsPrioritiesFromOneToTwiceN) {
  Random random(1);
  std::vector<int> drawn(12);
  for (int trial = 0; trial < 200; ++trial) {
    for (const Cost priority : generate(5, 20, random).priorities) ++drawn.at(priority);
  }
  EXPECT_EQ(drawn.front() + drawn.back(), 0);
  EXPECT_THAT(std::vector(drawn.begin() + 1, drawn.end() - 1), ::testing::Each(::testing::Gt(70)));
}

TEST(Grid, RefusesFewerPlacesThanSymbols) {
  const auto refusal = [](int max_length) {
    return testing::error_of([&] {
      problem().validate_cell({{"n", 5}, {"max_length", max_length}});
    });
  };
  EXPECT_EQ(refusal(4), "max_length is 4, too short to hold each of the 5 symbols");
  EXPECT_EQ(refusal(5), "(nothing was thrown)");
  EXPECT_THROW(validate({{3, 2, 1}, 2}), InputError);
}

TEST(CountingBound, IsTheLeastCostThatLeavesALengthOpen) {
  Random random(2);
  for (int trial = 0; trial < 1000; ++trial) {
    const Instance instance = small_instance(random, 40);
    const auto fitting_lengths = [&](Cost target) {
      const std::vector<int> deadlines = deadlines_for(instance, target);
      std::vector<int> lengths;
      for (int length = 1; length <= instance.max_length; ++length) {
        if (spare_places(deadlines, length) >= 0) lengths.push_back(length);
      }
      EXPECT_EQ(open_lengths(deadlines, instance.max_length), lengths);
      return lengths.size();
    };
    const Cost bound = counting_bound(instance);
    ASSERT_GT(fitting_lengths(bound), 0U) << trial;
    ASSERT_EQ(fitting_lengths(bound - 1), 0U) << trial;
  }
}

TEST(EveryAlgorithm, AnswersWhenStoppedAtOnce) {
  const Problem sequences = problem();
  for (const Algorithm& algorithm : sequences.algorithms) {
    const auto solved =
        testing::solve(sequences, algorithm.name, figure_1, {}, 1, testing::stopped());
    EXPECT_EQ(solved.objective, 50) << algorithm.name;
    EXPECT_EQ(solved.bound, 30) << algorithm.name;
  }
}

TEST(EveryAlgorithm, RepeatsItselfForASeed) {
  const Problem sequences = problem();
  const Instance instance{{13, 12, 9, 7, 4, 2}, 18};
  for (const Algorithm& algorithm : sequences.algorithms) {
    EXPECT_EQ(testing::solve(sequences, algorithm.name, instance, {}, 7).solution,
              testing::solve(sequences, algorithm.name, instance, {}, 7).solution);
  }
}

}  // namespace
}  // namespace fairgrid::fair_sequences
