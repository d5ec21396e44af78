#include "algorithms/machine_covering/bounds.hpp"

#include <gtest/gtest.h>

#include "algorithms/identical/lpt.hpp"
#include "algorithms/machine_covering/auto/lifted_bounds.hpp"
#include "algorithms/machine_covering/auto/reduction.hpp"
#include "algorithms/machine_covering/problem.hpp"
#include "tests/algorithms/machine_covering/enumeration.hpp"

namespace fairgrid::machine_covering {
namespace {

TEST(Enumeration, AgreesWithTheTableOfSubsets) {
  Random random(20);
  for (int trial = 0; trial < 300; ++trial) {
    const Instance instance = awkward_instance(random);
    ASSERT_EQ(optimum_by_subsets(instance), optimum_by_enumeration(instance)) << trial;
  }
}

TEST(LiftedBounds, NeverCutOffTheOptimum) {
  Random random(21);
  for (int trial = 0; trial < 5000; ++trial) {
    const Instance instance = awkward_instance(random);
    const Size optimum = optimum_by_enumeration(instance);
    const std::vector<Size> sizes = SortedJobs(instance).sizes;
    for (int counted = 0; counted <= instance.jobs(); ++counted) {
      ASSERT_GE(sand_bound(sizes, instance.machines, counted), optimum) << trial;
    }
    ASSERT_GE(best_sand_bound(sizes, instance.machines), optimum) << trial;
    ASSERT_GE(counting_bound(sizes, instance.machines), optimum) << trial;
    ASSERT_GE(subset_sum_bound(sizes, optimum + random.below(100)), optimum) << trial;
  }
}

TEST(LiftedBounds, SandSeesThroughTinyJobs) {
  const std::vector<Size> one_tiny{100, 100, 100, 100, 100, 3};
  EXPECT_EQ(counting_bound(one_tiny, 2), 251);
  EXPECT_EQ(best_sand_bound(one_tiny, 2), 203);
  // The tiny job helps only one of the two machines that hold two large jobs.
  EXPECT_EQ(best_sand_bound(std::vector<Size>{100, 100, 100, 100, 100, 100, 100, 8}, 3), 200);
}

TEST(LiftedBounds, SubsetSumSolvesTwoMachines) {
  Random random(22);
  for (int trial = 0; trial < 500; ++trial) {
    Instance instance{2, std::vector<Size>(1 + random.below(8))};
    for (Size& size : instance.sizes) size = random.below(300);
    const Size half = std::reduce(instance.sizes.begin(), instance.sizes.end()) / 2;
    ASSERT_EQ(subset_sum_bound(instance.sizes, half), optimum_by_enumeration(instance)) << trial;
  }
}

TEST(Reduction, KeepsTheOptimumAndEveryValue) {
  Random random(23);
  for (int trial = 0; trial < 5000; ++trial) {
    const Instance instance = awkward_instance(random);
    const SortedJobs sorted(instance);
    const Reduction reduction(sorted);
    const auto restored = [&](Size load) {
      return std::min(reduction.cap, reduction.divisor * load);
    };
    ASSERT_EQ(restored(optimum_by_enumeration(reduction.kernel)), optimum_by_enumeration(instance))
        << trial;
    const LptSchedule greedy = longest_first(SortedJobs(reduction.kernel));
    ASSERT_EQ(check(instance, sorted.by_job(reduction.expand(greedy.machine_of_rank))).objective,
              restored(greedy.smallest_load))
        << trial;
  }
}

TEST(Reduction, RemovesGiantsZerosAndTheDivisor) {
  EXPECT_EQ(Reduction(SortedJobs({3, {6, 0, 101, 9, 6, 3}})).kernel, (Instance{2, {3, 2, 2, 1}}));
  EXPECT_EQ(Reduction(SortedJobs({3, {9, 8, 7, 6, 5}})).kernel, (Instance{2, {8, 7, 6, 5}}));
}

}  // namespace
}  // namespace fairgrid::machine_covering
