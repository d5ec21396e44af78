#include <gtest/gtest.h>

#include "algorithms/machine_covering/problem.hpp"
#include "tests/algorithms/identical/enumeration.hpp"
#include "tests/support/solve.hpp"

namespace fairgrid::machine_covering {
namespace {

using testing::solve;

const Instance example_1{2, {7, 2, 9, 3, 12}};
const Instance example_2{2, {81, 30, 33, 66, 53, 62, 66, 59, 96, 55}};

TEST(PaperExamples, Example1) {
  EXPECT_EQ(problem().check(example_1, Solution{0, 1, 0, 0, 1}).objective, 14);
  EXPECT_EQ(optimum_by_enumeration(Sense::maximise, example_1), 16);
  EXPECT_TRUE(solve(problem(), "lpt", example_1).optimal);
}

TEST(PaperExamples, Example2) {
  EXPECT_EQ(solve(problem(), "lpt", example_2).objective, 297);
  EXPECT_EQ(solve(problem(), "multifit", example_2).objective, 299);
  EXPECT_EQ(solve(problem(), "multifit", example_2, {{"iterations", 1}}).objective, 299);
  EXPECT_EQ(optimum_by_enumeration(Sense::maximise, example_2), 300);
}

TEST(Lpt, FallsShortOnItsTightExample) {
  const Instance tight{4, {2, 2, 3, 3, 3, 3, 4, 4, 4, 6, 7, 7}};
  EXPECT_EQ(solve(problem(), "lpt", tight).objective, 11);
  EXPECT_EQ(optimum_by_enumeration(Sense::maximise, tight), 12);
}

TEST(Check, RefusesWrongLengthsAndMachines) {
  EXPECT_THROW(problem().check(example_1, Solution{0, 1}), InvalidAnswer);
  EXPECT_THROW(problem().check(example_1, Solution{0, 1, 0, 0, 2}), InvalidAnswer);
  EXPECT_THROW(problem().check(example_1, Solution{0, 1, 0, 0, -1}), InvalidAnswer);
}

TEST(Heuristics, EncloseTheOptimumWithTheirBound) {
  const Problem covering = problem();
  Random random(1);
  for (int trial = 0; trial < 3000; ++trial) {
    const Instance instance = small_instance(random);
    const auto optimum = static_cast<double>(optimum_by_enumeration(Sense::maximise, instance));
    for (const char* name : {"lpt", "multifit", "probabilistic"}) {
      const auto solved = solve(covering, name, instance);
      ASSERT_LE(solved.objective.value(), optimum) << name << " in trial " << trial;
      ASSERT_GE(solved.bound.value(), optimum) << name << " in trial " << trial;
    }
  }
}

}  // namespace
}  // namespace fairgrid::machine_covering
