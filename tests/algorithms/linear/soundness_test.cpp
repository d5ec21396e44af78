#include "tests/algorithms/linear/soundness.hpp"

#include <gtest/gtest.h>

#include "algorithms/linear/load_scale.hpp"

namespace fairgrid::testing {
namespace {

TEST(OnCbc, NoBoundCutsOffTheOptimum) {
  for (const CbcAlgorithm& algorithm : cbc_algorithms()) {
    SCOPED_TRACE(algorithm.problem.name + ' ' + algorithm.name);
    int proven = 0;
    for (int seed = 0; seed < 150; ++seed) {
      const Finding finding = hold_against_auto(algorithm, seed);
      ASSERT_NE(finding, Finding::false_bound) << seed;
      proven += finding == Finding::proven ? 1 : 0;
    }
    EXPECT_GT(proven, 120);
  }
}

void expect_proof(const fair_allocation::Instance& instance, double optimum) {
  const Solved solved = solve(fair_allocation::problem(), "mip", instance);
  EXPECT_NEAR(solved.objective.value(), optimum, 1e-6 * optimum);
  EXPECT_TRUE(solved.optimal);
}

TEST(OnCbc, SolvesWhatMakesItsDefaultsAbort) {
  expect_proof(
      {.capacities = {97960, 97960, 97960, 97960},
       .workloads = {{{24192, 13262, 50234, 994, 50056, 46156, 57922, 26618, 8206, 44648}}},
       .benefits = {{{38685, 48380, 55575, 1175, 44390, 30835, 45755, 21005, 29780, 20830},
                     {499, 1001, 63, 63, 31, 1000, 126, 250, 61, 999},
                     {830, 835, 260, 630, 450, 510, 395, 455, 650, 5},
                     {3, 1, 2, 1, 2, 2, 1, 4, 1, 1}}}},
      0.0001020825);
}

TEST(OnCbc, FindsTheOptimumThatItsDefaultsLose) {
  expect_proof({.capacities = {0.72, 1.14, 0.01},
                .workloads = {{{0.28, 0.68, 0, 0.59, 0, 0.19, 0.18, 0.09, 0.44}}},
                .benefits = {{{102, 354, 354, 354, 101, 101, 102, 353, 101}}}},
               800);
}

TEST(OnCbc, SolvesTheSmallestModels) {
  Random random(1);
  for (int trial = 0; trial < 360; ++trial) {
    const int machines = 1 + trial % 3;
    const int jobs = 1 + trial / 3 % 4;
    const machine_covering::Instance covering{machines, awkward_numbers(jobs, random)};
    const unrelated_machines::Instance unrelated{
        machines, awkward_numbers(std::int64_t{jobs} * machines, random)};
    const fair_allocation::JobValues values{{{covering.sizes.begin(), covering.sizes.end()}}};
    const fair_allocation::Instance allocation{std::vector<double>(machines, 100), values, values};
    const std::vector<std::pair<Problem, std::any>> cases{
        {machine_covering::problem(), covering},
        {unrelated_machines::problem(), unrelated},
        {fair_allocation::problem(), allocation}};
    for (const auto& [problem, instance] : cases) {
      const double optimum = solve(problem, "auto", instance).objective.value();
      ASSERT_NEAR(solve(problem, "mip", instance).objective.value(), optimum, 1e-3 * optimum)
          << problem.name << ' ' << trial;
    }
  }
}

TEST(OnCbc, LeavesAModelThatIsTooLargeAlone) {
  constexpr int jobs = 10'001;
  constexpr int machines = 100;
  const fair_allocation::JobValues ones{{std::vector<double>(jobs, 1)}};
  const std::vector<std::pair<Problem, std::any>> cases{
      {machine_covering::problem(),
       machine_covering::Instance{machines, std::vector<std::int64_t>(jobs, 1)}},
      {unrelated_machines::problem(),
       unrelated_machines::Instance{machines,
                                    std::vector<std::int64_t>(std::size_t{jobs} * machines, 1)}},
      {fair_allocation::problem(),
       fair_allocation::Instance{std::vector<double>(machines, 50), ones, ones}}};
  for (const auto& [problem, instance] : cases) {
    const Solved solved = solve(problem, "mip", instance);
    EXPECT_TRUE(solved.solution) << problem.name;
    EXPECT_EQ(solved.metrics.at(0), (Measurement{"nodes", 0})) << problem.name;
  }
}

TEST(LoadScale, RoundsABoundSafelyAndDropsOneThatIsDisproved) {
  const LoadScale lower(Sense::minimise, 100);
  EXPECT_EQ(lower.safe_bound({.bound = 41.000001}, 50), 41);
  EXPECT_EQ(lower.safe_bound({.bound = 41.1}, 50), 42);
  EXPECT_FALSE(lower.safe_bound({.bound = 51}, 50));
  const LoadScale upper(Sense::maximise, 100);
  EXPECT_EQ(upper.safe_bound({.bound = 40.999999}, 30), 41);
  EXPECT_FALSE(upper.safe_bound({.bound = 29}, 30));
  const LoadScale scaled(Sense::maximise, 1'024'000);
  EXPECT_EQ(scaled.safe_bound({.bound = scaled.coefficient(500'000)}, 0), 500'102);
}

}  // namespace
}  // namespace fairgrid::testing
