#include "algorithms/identical/auto/lifted_bounds.hpp"
#include "algorithms/identical/auto/reduction.hpp"
#include "algorithms/identical/lpt.hpp"
#include "tests/algorithms/identical/both_problems.hpp"

namespace fairgrid::identical {
namespace {

FOR_BOTH_PROBLEMS(Bounds);

TEST_P(Bounds, EnumerationAgreesWithTheTableOfSubsets) {
  Random random(20);
  for (int trial = 0; trial < 300; ++trial) {
    const Instance instance = awkward_instance(random);
    ASSERT_EQ(optimum_by_subsets(sense, instance), optimum_by_enumeration(sense, instance))
        << trial;
  }
}

TEST_P(Bounds, NeverCutOffTheOptimum) {
  Random random(21);
  for (int trial = 0; trial < 4000; ++trial) {
    const Instance instance = awkward_instance(random);
    const Target optimum = optimum_of(instance);
    const std::vector<Size> sizes = SortedJobs(instance).sizes;
    ASSERT_TRUE(optimum.met_by(counting_bound(sense, sizes, instance.machines))) << trial;
    const Target loose{sense, std::max<Size>(0, optimum.eased_by(-random.below(100)).load)};
    const Size reached = sense == Sense::maximise ? 0 : std::reduce(sizes.begin(), sizes.end());
    ASSERT_TRUE(optimum.met_by(subset_sum_bound(sizes, loose, reached))) << trial;
    if (sense == Sense::minimise) continue;
    for (int counted = 0; counted <= instance.jobs(); ++counted) {
      ASSERT_GE(sand_bound(sizes, instance.machines, counted), optimum.load) << trial;
    }
    ASSERT_GE(best_sand_bound(sizes, instance.machines), optimum.load) << trial;
  }
}

TEST(CountingBound, SeesWhatTheMeanMakespanHides) {
  const auto bound = [](const std::vector<Size>& sizes, int machines) {
    return counting_bound(Sense::minimise, sizes, machines);
  };
  EXPECT_EQ(bound({50, 3, 2}, 2), 50);
  EXPECT_EQ(bound({10, 10, 9, 1}, 2), 19);
  // Two of the three machines hold three jobs each, at best the six smallest.
  EXPECT_EQ(bound({21, 21, 21, 21, 15, 15, 15, 14}, 3), 51);
  EXPECT_EQ(bound({6, 6, 4, 4, 2}, 2), 12);
}

TEST(LiftedBounds, SandSeesThroughTinyJobs) {
  const std::vector<Size> one_tiny{100, 100, 100, 100, 100, 3};
  EXPECT_EQ(counting_bound(Sense::maximise, one_tiny, 2), 251);
  EXPECT_EQ(best_sand_bound(one_tiny, 2), 203);
  // The tiny job helps only one of the two machines that hold two large jobs.
  EXPECT_EQ(best_sand_bound(std::vector<Size>{100, 100, 100, 100, 100, 100, 100, 8}, 3), 200);
}

TEST_P(Bounds, SubsetSumSolvesTwoMachines) {
  Random random(22);
  for (int trial = 0; trial < 500; ++trial) {
    Instance instance{2, std::vector<Size>(1 + random.below(8))};
    for (Size& size : instance.sizes) size = random.below(300);
    const Size total = std::reduce(instance.sizes.begin(), instance.sizes.end());
    const bool covering = sense == Sense::maximise;
    ASSERT_EQ(subset_sum_bound(instance.sizes, {sense, (total + (covering ? 0 : 1)) / 2},
                               covering ? 0 : total),
              optimum_of(instance).load)
        << trial;
  }
}

TEST_P(Bounds, TheReductionKeepsTheOptimumAndEveryValue) {
  Random random(23);
  for (int trial = 0; trial < 4000; ++trial) {
    const Instance instance = awkward_instance(random);
    const SortedJobs sorted(instance);
    const Reduction reduction(sorted);
    ASSERT_EQ(reduction.restore(sense, optimum_of(reduction.kernel).load),
              optimum_of(instance).load)
        << trial;
    const Solution greedy = longest_first(SortedJobs(reduction.kernel)).machine_of_rank;
    ASSERT_EQ(check(sense, instance, sorted.by_job(reduction.expand(greedy))).objective,
              reduction.restore(sense, check(sense, reduction.kernel, greedy).objective))
        << trial;
  }
}

TEST(Reduction, RemovesGiantsZerosAndTheDivisor) {
  EXPECT_EQ(Reduction(SortedJobs({3, {6, 0, 101, 9, 6, 3}})).kernel, (Instance{2, {3, 2, 2, 1}}));
  EXPECT_EQ(Reduction(SortedJobs({3, {9, 8, 7, 6, 5}})).kernel, (Instance{2, {8, 7, 6, 5}}));
}

}  // namespace
}  // namespace fairgrid::identical
