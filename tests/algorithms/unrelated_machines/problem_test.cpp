#include "algorithms/unrelated_machines/problem.hpp"

#include <gmock/gmock.h>

#include "algorithms/unrelated_machines/bounds.hpp"
#include "tests/algorithms/unrelated_machines/enumeration.hpp"
#include "tests/support/errors.hpp"
#include "tests/support/solve.hpp"

namespace fairgrid::unrelated_machines {
namespace {

TEST(Check, RefusesForbiddenPairsAndMissingJobs) {
  const Instance instance{2, {4, 6, 5, forbidden, 3, 2}};
  EXPECT_EQ(check(instance, Solution{1, 0, 1}).objective, 8);
  EXPECT_THROW(check(instance, Solution{0, 1, 0}), InvalidAnswer);
  EXPECT_THROW(check(instance, Solution{0, 0, -1}), InvalidAnswer);
  EXPECT_THROW(check(instance, Solution{0, 0}), InvalidAnswer);
}

TEST(Validate, NamesTheCause) {
  const auto refusal = [](const Instance& instance) {
    return testing::error_of([&] { validate(instance); });
  };
  using ::testing::HasSubstr;
  EXPECT_THAT(refusal({2, {1, 2, forbidden, forbidden}}), HasSubstr("job 1 has no machine"));
  EXPECT_THAT(refusal({2, {1, -2}}), HasSubstr("job 0 has a negative time"));
  EXPECT_THAT(refusal({2, {1, 2, 3}}), HasSubstr("lacks a time"));
  EXPECT_THAT(refusal({0, {}}), HasSubstr("machines"));
  EXPECT_THAT(refusal({1, {largest_exact_integer, 1}}), HasSubstr("2^53"));
}

TEST(Generator, UniformClassesFillTheirRanges) {
  Random random(1);
  for (const auto& [lowest, highest] :
       {std::pair{100, 1000}, {1, 100}, {10, 100}, {100, 120}, {100, 200}, {1000, 1100}}) {
    const std::string name = "u" + std::to_string(lowest) + "-" + std::to_string(highest);
    const Instance instance = generate(1000, 20, name, random);
    EXPECT_EQ(instance.jobs(), 1000);
    EXPECT_EQ(std::ranges::min(instance.times), lowest);
    EXPECT_EQ(std::ranges::max(instance.times), highest);
  }
}

TEST(Generator, CorrelatedClassesShareABase) {
  Random random(1);
  const Instance by_job = generate(200, 200, "correlated-jobs", random);
  const Instance by_machine = generate(200, 200, "correlated-machines", random);
  Time row_spread = 0;
  Time column_spread = 0;
  for (int line = 0; line < 200; ++line) {
    for (int place = 0; place < 200; ++place) {
      row_spread = std::max(row_spread, by_job.time(line, place) - by_job.time(line, 0));
      column_spread =
          std::max(column_spread, by_machine.time(place, line) - by_machine.time(0, line));
    }
  }
  EXPECT_EQ(row_spread, 19);
  EXPECT_EQ(column_spread, 19);
  EXPECT_GT(std::ranges::max(by_job.times) - std::ranges::min(by_job.times), 110);
  EXPECT_GT(std::ranges::max(by_machine.times) - std::ranges::min(by_machine.times), 110);
}

TEST(Bounds, CountingSeesTheJobLeftOver) {
  const Instance three_on_two{2, {10, 12, 11, 10, 13, forbidden}};
  EXPECT_EQ(shortest_times_bound(three_on_two), 17);
  EXPECT_EQ(counting_bound(three_on_two), 21);
}

TEST(Bounds, NeverPassTheOptimum) {
  Random random(4);
  for (int trial = 0; trial < 2000; ++trial) {
    const Instance instance = small_instance(random);
    const Time optimum = optimum_by_enumeration(instance);
    ASSERT_LE(shortest_times_bound(instance), optimum) << "trial " << trial;
    ASSERT_LE(counting_bound(instance), optimum) << "trial " << trial;
  }
}

TEST(EveryAlgorithm, AnswersValidlyWhenStoppedAtOnce) {
  const Problem unrelated = problem();
  Random random(2);
  for (int trial = 0; trial < 300; ++trial) {
    const Instance instance = small_instance(random);
    const auto optimum = static_cast<double>(optimum_by_enumeration(instance));
    for (const Algorithm& algorithm : unrelated.algorithms) {
      const auto solved =
          testing::solve(unrelated, algorithm.name, instance, {}, 1, testing::stopped());
      ASSERT_GE(solved.objective.value(), optimum) << algorithm.name << " in trial " << trial;
      ASSERT_LE(solved.bound.value(), optimum) << algorithm.name << " in trial " << trial;
    }
  }
}

TEST(OnCbc, ProvesModestTimesAndStaysSafeOnHugeOnes) {
  const Problem unrelated = problem();
  Random random(3);
  for (int trial = 0; trial < 60; ++trial) {
    const Instance instance = small_instance(random, 7);
    const auto optimum = static_cast<double>(optimum_by_enumeration(instance));
    for (const char* name : {"mip", "land-doig"}) {
      const auto solved = testing::solve(unrelated, name, instance);
      ASSERT_LE(solved.bound.value(), optimum) << name << " in trial " << trial;
      ASSERT_LE(solved.objective.value(), optimum * 1.001) << name << " in trial " << trial;
      ASSERT_TRUE(solved.optimal || optimum > 50'000) << name << " in trial " << trial;
      const auto cut = testing::solve(unrelated, name, instance, {{"nodes", 1}});
      ASSERT_LE(cut.bound.value(), optimum) << name << " in trial " << trial;
    }
  }
}

}  // namespace

}  // namespace fairgrid::unrelated_machines
