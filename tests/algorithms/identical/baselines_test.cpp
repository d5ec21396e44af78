#include "tests/algorithms/identical/both_problems.hpp"

namespace fairgrid::identical {
namespace {

FOR_BOTH_PROBLEMS(Baselines);

TEST_P(Baselines, MipProvesSmallSizesAndStaysValidOnLargeOnes) {
  Random random(58);
  for (int trial = 0; trial < 60; ++trial) {
    Instance instance = awkward_instance(random);
    instance.machines = std::min(instance.machines, 3);
    const Target optimum = optimum_of(instance);
    const auto solved = solve("mip", instance);
    ASSERT_TRUE(optimum.met_by(solved.bound.value())) << trial;
    ASSERT_TRUE(solved.optimal || optimum.load > 100'000) << trial;
  }
}

TEST_P(Baselines, MipClaimsNothingThatRoundingCouldExplain) {
  Random random(59);
  for (int trial = 0; trial < 32; ++trial) {
    Instance instance{2 + trial % 2, std::vector<Size>(7)};
    const Size step = Size{1} << (10 + trial);
    for (Size& size : instance.sizes) size = step * random.between(1, 4) + random.below(8);
    ASSERT_TRUE(optimum_of(instance).met_by(solve("mip", instance).bound.value())) << trial;
  }
}

TEST(MakespanHeuristics, KeepTheirGuaranteesAndAValidBound) {
  const Problem makespan = identical_machines::problem();
  Random random(65);
  for (int trial = 0; trial < 2000; ++trial) {
    const Instance instance = awkward_instance(random);
    const auto optimum = static_cast<double>(optimum_by_enumeration(Sense::minimise, instance));
    const auto greedy = testing::solve(makespan, "lpt", instance);
    const auto packed = testing::solve(makespan, "multifit", instance);
    ASSERT_LE(greedy.bound.value(), optimum) << trial;
    ASSERT_LE(packed.bound.value(), optimum) << trial;
    ASSERT_LE(3 * *greedy.objective, 4 * optimum) << trial;
    ASSERT_LE(packed.objective, std::min(*greedy.objective, 1.22 * optimum + 1)) << trial;
  }
}

TEST(MakespanHeuristics, MultifitSolvesWhatLptDoesWorstOn) {
  const Instance tight{3, {5, 5, 4, 4, 3, 3, 3}};
  EXPECT_EQ(testing::solve(identical_machines::problem(), "lpt", tight).objective, 11);
  EXPECT_EQ(testing::solve(identical_machines::problem(), "multifit", tight).objective, 9);
}

}  // namespace
}  // namespace fairgrid::identical
