#include <gtest/gtest.h>

#include "algorithms/identical/even_split.hpp"
#include "algorithms/identical/machine_choices.hpp"
#include "algorithms/identical/subset_sums.hpp"
#include "algorithms/machine_covering/auto/dominance.hpp"
#include "algorithms/machine_covering/auto/subset_search.hpp"
#include "algorithms/machine_covering/problem.hpp"
#include "tests/algorithms/machine_covering/enumeration.hpp"

namespace fairgrid::machine_covering {
namespace {

Size sum_of(const std::vector<Size>& numbers, Members members) {
  Size sum = 0;
  for (; members != 0; members &= members - 1) sum += numbers[std::countr_zero(members)];
  return sum;
}

/// The optimum of the other jobs, on one machine fewer.
Size optimum_without(const Instance& instance, Members machine) {
  Instance rest{instance.machines - 1, {}};
  for (int job = 0; job < instance.jobs(); ++job) {
    if ((machine >> job & 1) == 0) rest.sizes.push_back(instance.sizes[job]);
  }
  return optimum_by_enumeration(rest);
}

Size mean_load(const Instance& instance) {
  return std::reduce(instance.sizes.begin(), instance.sizes.end()) / instance.machines;
}

TEST(SubsetSums, VisitEachSubsetInARangeOnce) {
  Random random(40);
  Budget budget;
  for (int trial = 0; trial < 500; ++trial) {
    const std::vector<Size> numbers = awkward_instance(random).sizes;
    const Members all = (Members{1} << numbers.size()) - 1;
    const Size most = random.between(0, sum_of(numbers, all));
    const Size least = random.between(0, most);
    std::vector<Members> expected;
    for (Members members = 0; members <= all; ++members) {
      const Size sum = sum_of(numbers, members);
      if (least <= sum && sum <= most) expected.push_back(members);
    }
    std::vector<Members> visited;
    ASSERT_TRUE(
        SubsetSums::list(numbers, all, most, budget)->all_between(least, most, [&](Subset one) {
          visited.push_back(one.members);
          return one.sum == sum_of(numbers, one.members);
        }));
    std::ranges::sort(visited);
    ASSERT_EQ(visited, expected) << trial;
    ASSERT_EQ(MachineChoices::list(numbers, all, most, budget)->count(least, most),
              std::ssize(expected))
        << trial;
  }
}

TEST(MachineChoices, RoundABoundDownToASum) {
  Random random(44);
  Budget budget;
  for (int trial = 0; trial < 500; ++trial) {
    const std::vector<Size> sizes = crowded_instance(10, random).sizes;
    const Members all = (Members{1} << sizes.size()) - 1;
    const Size bound = random.between(0, sum_of(sizes, all));
    Size expected = 0;
    for (Members members = 0; members <= all; ++members) {
      if (const Size sum = sum_of(sizes, members); sum <= bound) expected = std::max(expected, sum);
    }
    ASSERT_EQ(MachineChoices::list(sizes, all, bound, budget)->heaviest_up_to(bound), expected)
        << trial;
  }
}

TEST(Dominance, AForcedMachineKeepsTheOptimum) {
  Random random(45);
  int fired = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    const Instance instance = crowded_instance(9, random);
    const Size optimum = optimum_by_enumeration(instance);
    const Members all = (Members{1} << instance.jobs()) - 1;
    const auto forced = forced_machine(instance.sizes, all, instance.machines, optimum);
    if (!forced) continue;
    ++fired;
    ASSERT_GE(sum_of(instance.sizes, forced->members), optimum) << trial;
    ASSERT_GE(optimum_without(instance, forced->members), optimum) << trial;
  }
  EXPECT_GT(fired, 200);
}

TEST(Dominance, SomeSparseMachineKeepsTheOptimum) {
  Random random(47);
  Budget budget;
  for (int trial = 0; trial < 1000; ++trial) {
    const Instance instance = crowded_instance(9, random);
    const Size optimum = optimum_by_enumeration(instance);
    const Members all = (Members{1} << instance.jobs()) - 1;
    const Size most = sum_of(instance.sizes, all) - (instance.machines - 1) * optimum;
    const auto keeps_optimum = [&](Subset one) {
      EXPECT_GE(sum_of(instance.sizes, one.members), optimum);
      return optimum_without(instance, one.members) >= optimum;
    };
    ASSERT_TRUE(std::ranges::any_of(
        *sparse_machines(instance.sizes, all, instance.machines, optimum, most, budget),
        keeps_optimum))
        << trial;
  }
}

TEST(Dominance, KeepsAnOptimalMachineForTheLargestJob) {
  Random random(46);
  for (int trial = 0; trial < 1000; ++trial) {
    const Instance instance = crowded_instance(9, random);
    const Size optimum = optimum_by_enumeration(instance);
    const Members all = (Members{1} << instance.jobs()) - 1;
    bool kept = false;
    for (Members members = 1; members <= all && !kept; members += 2) {
      const Subset machine{sum_of(instance.sizes, members), members};
      kept = machine.sum >= optimum && !is_dominated(instance.sizes, all, machine, optimum) &&
             optimum_without(instance, members) >= optimum;
    }
    ASSERT_TRUE(kept) << trial;
  }
  const std::vector<Size> sizes{10, 7, 6, 4};
  EXPECT_TRUE(is_dominated(sizes, 0b1111, {17, 0b0011}, 15));
  EXPECT_FALSE(is_dominated(sizes, 0b1111, {16, 0b0101}, 15));
}

TEST(EvenSplit, StatesItsDifferenceAndIsOptimalWithoutDifferencing) {
  Random random(41);
  Budget budget;
  for (int trial = 0; trial < 1000; ++trial) {
    const Instance instance{2, awkward_instance(random).sizes};
    const int exact = 1 + random.below(10);
    const Split split = *even_split(instance.sizes, exact, budget);
    const auto lighter = static_cast<Size>(
        check(instance, Solution(split.side.begin(), split.side.end())).objective);
    ASSERT_EQ(split.difference,
              std::reduce(instance.sizes.begin(), instance.sizes.end()) - 2 * lighter);
    if (exact >= instance.jobs()) {
      ASSERT_EQ(lighter, optimum_by_enumeration(instance)) << trial;
    }
  }
}

TEST(SubsetSearch, ProvesTheOptimumWithListsOfAnyLength) {
  Random random(42);
  for (int trial = 0; trial < 300; ++trial) {
    const Instance instance = crowded_instance(trial % 20 == 0 ? 17 : 13, random);
    const Size optimum = optimum_by_subsets(instance);
    for (const int most_candidates : {1, 8, 100'000}) {
      Incumbent incumbent(instance, mean_load(instance));
      Budget budget;
      search_subsets(incumbent, budget, most_candidates);
      ASSERT_EQ(incumbent.value(), optimum) << trial;
      ASSERT_EQ(incumbent.bound(), optimum) << trial;
    }
  }
}

TEST(SubsetSearch, KeepsAValidBoundWhenItsBudgetEnds) {
  Random random(43);
  for (int trial = 0; trial < 300; ++trial) {
    const Instance instance = crowded_instance(12, random);
    const Size optimum = optimum_by_subsets(instance);
    for (std::int64_t work = 100; work < 100'000; work *= 2) {
      Incumbent incumbent(instance, mean_load(instance));
      Budget budget(work);
      search_subsets(incumbent, budget, 1 << random.below(8));
      ASSERT_GE(incumbent.bound(), optimum) << trial;
    }
  }
}

}  // namespace
}  // namespace fairgrid::machine_covering
