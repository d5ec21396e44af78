#include <set>

#include "algorithms/identical/auto/dominance.hpp"
#include "algorithms/identical/auto/even_split.hpp"
#include "algorithms/identical/auto/machine_filling.hpp"
#include "algorithms/identical/auto/subset_search.hpp"
#include "tests/algorithms/identical/both_problems.hpp"

namespace fairgrid::identical {
namespace {

FOR_BOTH_PROBLEMS(Subsets);

Size sum_of(const std::vector<Size>& numbers, Members members) {
  Size sum = 0;
  for (; members != 0; members &= members - 1) sum += numbers[std::countr_zero(members)];
  return sum;
}

/// The optimum of the other jobs, on one machine fewer.
Size optimum_without(Sense sense, const Instance& instance, Members machine) {
  Instance rest{instance.machines - 1, {}};
  for (int job = 0; job < instance.jobs(); ++job) {
    if ((machine >> job & 1) == 0) rest.sizes.push_back(instance.sizes[job]);
  }
  return optimum_by_enumeration(sense, rest);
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
    ASSERT_EQ(MachineChoices::list(numbers, all, most, budget)->count({least, most}),
              std::ssize(expected))
        << trial;
  }
}

TEST_P(Subsets, TheScanListsAllInItsWindowHoweverOftenItIsInterrupted) {
  Random random(44);
  int narrowed = 0;
  for (int trial = 0; trial < 150; ++trial) {
    const Instance instance = crowded_instance(trial % 10 == 0 ? 34 : 16, random);
    const Incumbent start = loosely_bounded(instance);
    if (start.proven()) continue;
    SubsetScan scan(instance, start.next_target(), start.bound(), 1 << random.between(4, 14));
    Decision decision = Decision::unfinished;
    while (decision == Decision::unfinished) {
      Budget budget(50'000);
      decision = scan.advance(budget);
    }
    if (decision == Decision::refuted) continue;
    narrowed += scan.target() == start.next_target() ? 0 : 1;
    const Subset all = all_jobs(instance);
    const Window window = scan.target().window(all.sum, instance.machines);
    std::set<Members> listed;
    for (const Subset& one : scan.take_subsets()) {
      ASSERT_TRUE(window.holds(one.sum) && one.sum == sum_of(instance.sizes, one.members)) << trial;
      ASSERT_TRUE(listed.insert(one.members).second) << trial;
    }
    Budget budget;
    ASSERT_EQ(std::ssize(listed),
              MachineChoices::list(instance.sizes, all.members, window.most, budget)->count(window))
        << trial;
  }
  EXPECT_GT(narrowed, 10);
}

TEST(Dominance, AForcedMachineKeepsTheOptimum) {
  Random random(45);
  int fired = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    const Instance instance = crowded_instance(9, random);
    const Size optimum = optimum_by_enumeration(Sense::maximise, instance);
    const Members all = (Members{1} << instance.jobs()) - 1;
    const auto forced = forced_machine(instance.sizes, all, instance.machines, optimum);
    if (!forced) continue;
    ++fired;
    ASSERT_GE(sum_of(instance.sizes, forced->members), optimum) << trial;
    ASSERT_GE(optimum_without(Sense::maximise, instance, forced->members), optimum) << trial;
  }
  EXPECT_GT(fired, 200);
}

TEST_P(Subsets, SomeStrainedMachineKeepsTheOptimum) {
  Random random(47);
  Budget budget;
  for (int trial = 0; trial < 1000; ++trial) {
    const Instance instance = crowded_instance(9, random);
    const Target optimum = optimum_of(instance);
    const Subset all = all_jobs(instance);
    const auto keeps_optimum = [&](Subset one) {
      EXPECT_TRUE(optimum.met_by(sum_of(instance.sizes, one.members)));
      return optimum.met_by(optimum_without(sense, instance, one.members));
    };
    ASSERT_TRUE(std::ranges::any_of(
        *strained_machines(sense, instance.sizes, all.members, instance.machines,
                           optimum.window(all.sum, instance.machines), budget),
        keeps_optimum))
        << trial;
  }
}

TEST_P(Subsets, DominanceKeepsAnOptimalMachineForAnyJob) {
  Random random(46);
  for (int trial = 0; trial < 1000; ++trial) {
    const Instance instance = crowded_instance(9, random);
    const Target optimum = optimum_of(instance);
    const Members all = all_jobs(instance).members;
    const Members anchor = Members{1} << random.below(instance.jobs());
    bool kept = false;
    for (Members members = anchor; members <= all && !kept; members = (members + 1) | anchor) {
      const Subset machine{sum_of(instance.sizes, members), members};
      kept = optimum.met_by(machine.sum) &&
             !is_dominated(instance.sizes, all, machine, anchor, optimum) &&
             optimum.met_by(optimum_without(sense, instance, members));
    }
    ASSERT_TRUE(kept) << trial;
  }
  const std::vector<Size> sizes{10, 7, 6, 4};
  const bool covering = sense == Sense::maximise;
  EXPECT_EQ(is_dominated(sizes, 0b1111, {17, 0b0011}, 1, target(covering ? 15 : 17)), covering);
  EXPECT_EQ(is_dominated(sizes, 0b1111, {16, 0b0101}, 1, target(covering ? 15 : 17)), !covering);
}

TEST(EvenSplit, StatesItsDifferenceAndIsOptimalWithoutDifferencing) {
  Random random(41);
  Budget budget;
  for (int trial = 0; trial < 1000; ++trial) {
    const Instance instance{2, awkward_instance(random).sizes};
    const int exact = 1 + random.below(10);
    const Split split = *even_split(instance.sizes, exact, budget);
    const auto lighter = static_cast<Size>(
        check(Sense::maximise, instance, Solution(split.side.begin(), split.side.end())).objective);
    ASSERT_EQ(split.difference,
              std::reduce(instance.sizes.begin(), instance.sizes.end()) - 2 * lighter);
    if (exact >= instance.jobs()) {
      ASSERT_EQ(lighter, optimum_by_enumeration(Sense::maximise, instance)) << trial;
    }
  }
}

TEST_P(Subsets, TheSearchProvesTheOptimumWithListsOfAnyLength) {
  Random random(42);
  for (int trial = 0; trial < 400; ++trial) {
    const Instance instance = crowded_instance(trial % 40 == 0 ? 17 : 13, random);
    const Size optimum = optimum_of(instance).load;
    for (const int most_candidates : {1, 8, 200, 100'000}) {
      Incumbent incumbent = loosely_bounded(instance);
      Budget budget;
      SubsetSearch(incumbent, most_candidates).advance(budget);
      ASSERT_EQ(incumbent.value(), optimum) << trial;
      ASSERT_EQ(incumbent.bound().load, optimum) << trial;
    }
  }
}

TEST_P(Subsets, WeightsLetEveryPartitionThrough) {
  Random random(48);
  for (int trial = 0; trial < 200; ++trial) {
    // The first candidates are a partition of 24 jobs, and the others are drawn.
    const int machines = 2 + random.below(7);
    std::vector<Candidate> candidates(machines);
    for (int job = 0; job < 24; ++job) {
      candidates[job < machines ? job : random.below(machines)].members |= Members{1} << job;
    }
    std::int32_t all_slack = 0;
    std::set<Members> partition;
    for (Candidate& one : candidates) {
      all_slack += one.slack = random.below(1000);
      partition.insert(one.members);
    }
    const Members all = (Members{1} << 24) - 1;
    for (int more = random.below(3000); more > 0; --more) {
      const Members members = random.bits() & random.bits() & all;
      if (!partition.contains(members))
        candidates.push_back({members, 0, random.below(all_slack + 1)});
    }
    std::span<Candidate> kept = candidates;
    Budget budget;
    std::int64_t left = weigh(kept, all, machines, all_slack, budget).value();
    for (const Candidate& one : kept) left -= partition.erase(one.members) == 1 ? one.weight : 0;
    ASSERT_TRUE(partition.empty()) << trial;
    ASSERT_GE(left, 0) << trial;
    Budget stopped(Budget::unlimited, testing::stopped());
    ASSERT_FALSE(weigh(kept, all, machines, all_slack, stopped)) << trial;
  }
}

TEST_P(Subsets, WeighedAndInterruptedSearchesFindTheOptimum) {
  Random random(49);
  for (int trial = 0; trial < 30; ++trial) {
    // A twentieth from the optimum, the window holds thousands of subsets, so that they are
    // weighed.
    Instance instance{4 + trial % 2, std::vector<Size>(15)};
    for (Size& size : instance.sizes)
      size = random.between(1, trial % 3 == 0 ? 200 : Size{1} << 48);
    std::ranges::sort(instance.sizes, std::greater());
    const Target optimum = optimum_of(instance);
    const Subset all = all_jobs(instance);
    std::vector<Subset> subsets;
    for (Members members = 0; members <= all.members; ++members) {
      subsets.push_back({sum_of(instance.sizes, members), members});
    }
    std::optional<Target> best;
    ExactCover cover(instance.sizes, [&](std::span<const Members> machines) {
      std::vector<Size> loads;
      for (const Members members : machines) loads.push_back(sum_of(instance.sizes, members));
      best = Target{sense, worst_load(sense, loads)};
      return best->eased_by(-1);
    });
    std::int64_t work = 100'000;
    Target aim = optimum.eased_by(optimum.load / 20);
    for (Decision decision = Decision::unfinished; decision == Decision::unfinished;) {
      Budget budget(work += work / 8);
      decision = cover.interrupted() ? cover.resume(subsets, all, budget)
                                     : cover.search(subsets, all, instance.machines, aim, budget);
      aim = cover.target();
    }
    ASSERT_EQ(best, optimum) << trial;
  }
}

TEST_P(Subsets, TheSearchKeepsAValidBoundAndResumesWhenItsBudgetEnds) {
  Random random(43);
  for (int trial = 0; trial < 300; ++trial) {
    const Instance instance = crowded_instance(12, random);
    const Target optimum = optimum_of(instance);
    Incumbent incumbent = loosely_bounded(instance);
    SubsetSearch search(incumbent, 1 << random.below(12));
    for (std::int64_t work = 100; !incumbent.proven(); work *= 2) {
      Budget budget(work);
      search.advance(budget);
      ASSERT_TRUE(optimum.met_by(incumbent.bound().load)) << trial;
    }
  }
}

}  // namespace
}  // namespace fairgrid::identical
