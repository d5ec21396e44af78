#include <gmock/gmock.h>

#include <cmath>

#include "algorithms/core/portable_math.hpp"
#include "algorithms/core/verdict.hpp"

namespace fairgrid {
namespace {

// Stored results depend on these. The values come from a separate implementation of the generator.
TEST(Random, EveryDrawIsPinned) {
  Random random(1);
  EXPECT_EQ(random.bits(), 0xcfc5d07f6f03c29b);
  EXPECT_EQ(random.below(1000), 747);
  EXPECT_EQ(random.between(-5, 5), -4);
  EXPECT_EQ(random.real(), 0.7462168706168104);
  EXPECT_DOUBLE_EQ(random.normal(10, 2), 7.503942428217104);
  std::vector<int> order{0, 1, 2, 3, 4, 5};
  random.shuffle(order);
  EXPECT_THAT(order, ::testing::ElementsAre(4, 1, 3, 0, 2, 5));
}

TEST(PortableMath, AgreesWithTheLibrary) {
  Random random(2);
  for (int trial = 0; trial < 10'000; ++trial) {
    const double x = random.real(-300, 300);
    ASSERT_NEAR(portable_exp(x) / std::exp(x), 1, 1e-15);
    ASSERT_NEAR(portable_log(std::exp(x)), x, 1e-15 * (1 + std::abs(x)));
  }
  EXPECT_EQ(portable_pow(3, 20), 3486784401);
  EXPECT_NEAR(portable_pow(9, 1.5), 27, 1e-13);
}

TEST(Budget, APartIsCappedByTheWholeAndChargedToIt) {
  Budget whole(10);
  {
    Budget part = whole.part(100);
    EXPECT_TRUE(part.spend(9));
    EXPECT_FALSE(part.spend(1));
  }
  EXPECT_TRUE(whole.exhausted());
}

Verdict judge_ten(Sense sense, std::optional<double> bound, Evaluation evaluation = {}) {
  evaluation.objective = 10;
  const Problem problem{.sense = sense,
                        .check = [=](const int&, SolutionView) { return evaluation; }};
  return judge(problem, 0, {.solution = Solution{}, .bound = bound}, std::nullopt);
}

TEST(Verdict, OptimalMeansThatTheBoundMeetsTheObjective) {
  EXPECT_TRUE(judge_ten(Sense::minimise, 10).optimal);
  EXPECT_FALSE(judge_ten(Sense::minimise, 9).optimal);
  EXPECT_FALSE(judge_ten(Sense::maximise, std::nullopt).optimal);
  EXPECT_EQ(judge_ten(Sense::maximise, 10 + 1e-12, {.tolerance = 1e-9}).bound, 10);
  EXPECT_EQ(judge_ten(Sense::minimise, 3, {.optimal = true}).bound, 10);
  EXPECT_THROW(judge_ten(Sense::minimise, 11), InvalidAnswer);
  EXPECT_THROW(judge_ten(Sense::maximise, 9), InvalidAnswer);
  EXPECT_THROW(judge_ten(Sense::maximise, NAN), InvalidAnswer);
  EXPECT_THROW(judge_ten(Sense::minimise, 10, {.optimal = false}), InvalidAnswer);
}

}  // namespace
}  // namespace fairgrid
