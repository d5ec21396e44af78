#include "algorithms/semi_matching/problem.hpp"

#include <gmock/gmock.h>

#include "tests/algorithms/semi_matching/model.hpp"
#include "tests/support/errors.hpp"

namespace fairgrid::semi_matching {
namespace {

using ::testing::HasSubstr;

TEST(SemiMatchingCheck, DecidesEveryAssignmentAsEnumerationDoes) {
  for (int seed = 0; seed < 1500; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Instance instance = random_instance(7, random.between(1, 6), Numbers::whole, random);
    const double optimum = enumerate_optimum(instance);
    for_each_assignment(instance, [&](const Solution& machine_of) {
      const Evaluation found = check(instance, machine_of);
      ASSERT_EQ(found.objective, model_objective(instance, machine_of));
      ASSERT_EQ(found.optimal, found.objective == optimum);
    });
  }
}

TEST(SemiMatchingCheck, RefusesInfeasibleSolutions) {
  const Instance instance = with_times({{0}, {}, {0, 1}}, {1, 3});
  const auto fault = [&](const Solution& machine_of) {
    return testing::error_of<InvalidAnswer>([&] { check(instance, machine_of); });
  };
  EXPECT_THAT(fault({1, -1, 0}), HasSubstr("job 0 may not use machine 1"));
  EXPECT_THAT(fault({0, 0, 0}), HasSubstr("job 1 may not use machine 0"));
  EXPECT_THAT(fault({0, -1, -1}), HasSubstr("job 2 is not assigned"));
  EXPECT_THAT(fault({0, -1}), HasSubstr("2 entries for 3 jobs"));
}

TEST(SemiMatchingCheck, IsExactJustBelowTheLimitAndRefusesWhatCouldPassIt) {
  const auto fault = [](const Instance& instance) {
    return testing::error_of([&] { validate(instance); });
  };
  Instance instance = with_times({{0}, {0}}, {3'000'000'000'000'001});
  validate(instance);
  EXPECT_EQ(check(instance, Solution{0, 0}).objective, 9'000'000'000'000'003);
  instance.initial_loads = {1};
  EXPECT_THAT(fault(instance), HasSubstr("2^53"));
  instance.goal = Goal::max;
  validate(instance);
  instance.cost = {.kind = Cost::Kind::power, .times = {1000}, .exponent = 5};
  EXPECT_THAT(fault(instance), HasSubstr("2^53"));
  instance.cost = {.kind = Cost::Kind::power, .times = {1e9}, .exponent = 60.5};
  EXPECT_THAT(fault(instance), HasSubstr("overflow"));
}

}  // namespace
}  // namespace fairgrid::semi_matching
