#include "algorithms/linear/linear_model.hpp"

#include <gtest/gtest.h>

#include "tests/support/solve.hpp"

namespace fairgrid {
namespace {

/// Its optimum is 9, from the last two items; its relaxation reaches 10.75.
LinearModel knapsack() {
  LinearModel model{.sense = Sense::maximise};
  model.add_constraint(
      {.terms = {{model.add_binary(7), 5}, {model.add_binary(5), 4}, {model.add_binary(4), 4}},
       .highest = 8});
  model.constraints.resize(4);  // With fewer rows, solve_mip would always search plainly.
  return model;
}

TEST(LinearProgram, GivesValuesAndDualsAndTakesChanges) {
  LinearProgram program(knapsack());
  ASSERT_EQ(program.solve(), SolveStatus::optimal);
  EXPECT_NEAR(program.objective(), 10.75, 1e-9);
  EXPECT_NEAR(program.values()[1], 0.75, 1e-9);
  EXPECT_NEAR(program.duals()[0], 1.25, 1e-9);

  program.add_column({.highest = 1, .cost = 9}, std::vector<Term>{{0, 3}});
  ASSERT_EQ(program.solve(), SolveStatus::optimal);
  EXPECT_NEAR(program.objective(), 16, 1e-9);

  program.set_variable_range(0, 1, 1);
  program.set_constraint_range(0, 0, 4);
  EXPECT_EQ(program.solve(), SolveStatus::infeasible);
}

TEST(Mip, ProvesTheOptimumWithOrWithoutAStart) {
  for (const bool plain : {false, true}) {
    for (const auto& start : {std::vector<double>{}, {1, 0, 0}, {0, 1, 1}}) {
      const MipResult result = solve_mip(knapsack(), {.plain = plain, .start = start});
      ASSERT_EQ(result.status, SolveStatus::optimal);
      EXPECT_NEAR(*result.bound, 9, 1e-6);
      EXPECT_NEAR(result.values[0], 0, 1e-6);
    }
  }
}

TEST(Mip, ReportsInfeasibility) {
  LinearModel model = knapsack();
  model.constraints[0].lowest = 6;
  model.constraints[0].highest = 7;
  EXPECT_EQ(solve_mip(model, {}).status, SolveStatus::infeasible);
  EXPECT_EQ(solve_mip(model, {.plain = true}).status, SolveStatus::infeasible);
}

TEST(Mip, ClaimsNoProofOnceStopped) {
  for (const bool plain : {false, true}) {
    const MipResult result = solve_mip(knapsack(), {.stop = testing::stopped(), .plain = plain});
    EXPECT_EQ(result.status, SolveStatus::unfinished);
    EXPECT_GE(result.bound.value_or(9), 9 - 1e-6);
  }
}

}  // namespace
}  // namespace fairgrid
