#include <gtest/gtest.h>

#include "algorithms/identical/generator.hpp"
#include "algorithms/identical/sorted_jobs.hpp"
#include "algorithms/machine_covering/auto/greedy_cover.hpp"
#include "algorithms/machine_covering/auto/pattern_search.hpp"
#include "algorithms/machine_covering/auto/subset_search.hpp"
#include "algorithms/machine_covering/bounds.hpp"
#include "algorithms/machine_covering/problem.hpp"
#include "tests/algorithms/machine_covering/enumeration.hpp"
#include "tests/support/covering_grid.hpp"
#include "tests/support/solve.hpp"

namespace fairgrid::machine_covering {
namespace {

using testing::solve;

Instance wide_instance(int jobs, int machines, Random& random) {
  Instance instance{machines, std::vector<Size>(jobs)};
  for (Size& size : instance.sizes) size = random.below(Size{1} << 48);
  return instance;
}

/// Cuts each machine's load into a few jobs, so that the optimum is that load.
Instance planted_instance(int machines, Size load, Random& random) {
  Instance instance{machines, {}};
  for (int machine = 0; machine < machines; ++machine) {
    Size left = load;
    for (auto cuts = random.between(1, 3); cuts > 0; --cuts) {
      instance.sizes.push_back(random.between(0, left));
      left -= instance.sizes.back();
    }
    instance.sizes.push_back(left);
  }
  return instance;
}

TEST(Auto, ProvesTheKnownValues) {
  const std::vector<std::pair<Instance, Size>> known{
      {{2, {7, 2, 9, 3, 12}}, 16},
      {{2, {81, 30, 33, 66, 53, 62, 66, 59, 96, 55}}, 300},
      {{4, {2, 2, 3, 3, 3, 3, 4, 4, 4, 6, 7, 7}}, 12},
      {{2, {18, 12, 22, 22}}, 34},
      {{3, {5, 5, 5, 5, 5, 5, 5, 5}}, 10},
      {{3, {19, 10, 10, 7, 7, 6}}, 19},  // The others can make 20 and 20, but never 19.
      {{3, {58, 19, 19, 11, 27, 10, 32}}, 58},
      {{3, {5, 4}}, 0},
      {{2, {0, 0, 0}}, 0},
      {{1, {5, 0, 4}}, 9},
      {{3, {Size{1} << 53, 3, 3, 2, 2, 2}}, 6}};
  for (const auto& [instance, optimum] : known) {
    for (const char* algorithm : {"auto", "mip"}) {
      const auto solved = solve(problem(), algorithm, instance);
      EXPECT_EQ(solved.objective, optimum) << algorithm;
      EXPECT_TRUE(solved.optimal) << algorithm << optimum;
    }
  }
}

TEST(Auto, MatchesEnumeration) {
  Random random(50);
  for (int trial = 0; trial < 4000; ++trial) {
    const bool larger = trial % 20 == 0;
    const Instance instance = larger ? crowded_instance(14, random) : awkward_instance(random);
    const auto solved = solve(problem(), "auto", instance, {}, trial);
    ASSERT_EQ(solved.objective,
              larger ? optimum_by_subsets(instance) : optimum_by_enumeration(instance))
        << trial;
    ASSERT_TRUE(solved.optimal) << trial;
  }
}

TEST(Auto, ExactSearchesAgreeBeyondEnumeration) {
  Random random(51);
  for (int trial = 0; trial < 100; ++trial) {
    const Instance instance = crowded_instance(24, random);
    Budget budget;
    Incumbent by_subsets(instance, counting_bound(instance.sizes, instance.machines));
    Incumbent by_patterns = by_subsets;
    close_gap(by_patterns, budget,
              [&](Size target) { return PatternSearch(by_patterns, target, {}).decide(budget); });
    Budget part = budget.part(20'000'000);
    search_subsets(by_subsets, part);
    ASSERT_TRUE(by_patterns.proven()) << trial;
    ASSERT_LE(by_subsets.value(), by_patterns.value()) << trial;
    ASSERT_GE(by_subsets.bound(), by_patterns.value()) << trial;
    ASSERT_EQ(solve(problem(), "auto", instance).objective, by_patterns.value()) << trial;
  }
}

TEST(Auto, FindsPlantedOptima) {
  Random random(52);
  for (const auto& [machines, load] : std::vector<std::pair<int, Size>>{
           {10, Size{1} << 48}, {20, 100'000}, {60, 1000}, {500, 100}}) {
    EXPECT_EQ(solve(problem(), "auto", planted_instance(machines, load, random)).objective, load);
  }
}

TEST(Auto, ProvesEveryCellOfThePaper) {
  Random random(53);
  for (const auto& [jobs, machines] : testing::covering_grid()) {
    for (int size_class = 1; size_class <= 5; ++size_class) {
      EXPECT_TRUE(solve(problem(), "auto", generate(jobs, machines, size_class, random)).optimal)
          << jobs << " on " << machines << ", class " << size_class;
    }
  }
}

TEST(Auto, ProvesThirtyWideSizes) {
  Random random(54);
  for (int machines = 2; machines <= 10; ++machines) {
    EXPECT_TRUE(solve(problem(), "auto", wide_instance(30, machines, random)).optimal) << machines;
  }
}

TEST(Auto, KeepsAValidBoundOnAnyBudget) {
  Random random(55);
  for (int trial = 0; trial < 100; ++trial) {
    const Instance instance = crowded_instance(30, random);
    const auto best = solve(problem(), "auto", instance);
    const auto greedy = solve(problem(), "lpt", instance);
    for (std::int64_t effort = 1000; effort < 10'000'000; effort *= 5) {
      const auto early = solve(problem(), "auto", instance, {{"effort", effort}});
      ASSERT_GE(early.bound.value(), best.objective.value()) << trial;
      ASSERT_GE(early.objective.value(), greedy.objective.value()) << trial;
    }
  }
}

TEST(Auto, RepeatsWithItsSeed) {
  Random random(56);
  const Instance instance = wide_instance(90, 30, random);
  const Settings settings{{"effort", 30'000'000}};
  const auto first = solve(problem(), "auto", instance, settings, 7);
  EXPECT_FALSE(first.optimal);
  EXPECT_EQ(solve(problem(), "auto", instance, settings, 7).solution, first.solution);
}

TEST(Exact, AnswerWhenStopped) {
  Random random(57);
  const Instance instance = wide_instance(120, 12, random);
  const auto greedy = solve(problem(), "lpt", instance).objective.value();
  for (const auto& [algorithm, limit] : {std::pair("auto", "effort"), std::pair("mip", "nodes")}) {
    const Settings settings{{limit, Budget::unlimited}};
    EXPECT_EQ(solve(problem(), algorithm, instance, settings, 1, testing::stopped()).objective,
              greedy);
    const testing::Alarm alarm(0.1);
    const auto solved = solve(problem(), algorithm, instance, settings, 1, alarm.stop());
    EXPECT_GE(solved.objective, greedy);
    EXPECT_FALSE(solved.optimal);
  }
}

TEST(Auto, AnswersWhenStoppedBeforeItCanSort) {
  Random random(60);
  const Instance instance = generate(1'100'000, 1000, 1, random);
  EXPECT_FALSE(SortedJobs::unless_stopped(instance, testing::stopped()));
  const auto hurried = solve(problem(), "auto", instance, {}, 1, testing::stopped());
  const auto best = solve(problem(), "auto", instance);
  EXPECT_TRUE(best.optimal);
  EXPECT_GE(hurried.bound.value(), best.objective.value());
  EXPECT_GE(hurried.objective, 0.9 * *best.objective);

  const SortedJobs sorted(instance);
  EXPECT_TRUE(std::ranges::is_sorted(
      sorted.jobs, {}, [&](int job) { return std::pair(-instance.sizes[job], job); }));
  const Instance ranked{sorted.machines, sorted.sizes};
  const Incumbent dealt(ranked, 0, testing::stopped());
  EXPECT_EQ(dealt.value(), check(ranked, dealt.solution()).objective);
  EXPECT_NE(dealt.solution(), Incumbent(ranked, 0).solution());
}

TEST(Auto, ProvesThousandsOfMachinesWithFewJobsEach) {
  Random random(61);
  Instance instance{20'000, std::vector<Size>(50'000)};
  for (Size& size : instance.sizes) size = random.between(1, 1000);
  EXPECT_TRUE(solve(problem(), "auto", instance, {{"effort", 100'000'000}}).optimal);
}

TEST(GreedyCover, OffersValidAssignmentsAndLeavesTheBound) {
  Random random(62);
  int improved = 0;
  for (int trial = 0; trial < 1000; ++trial) {
    const Instance instance = crowded_instance(60, random);
    const Size bound = counting_bound(instance.sizes, instance.machines);
    Incumbent incumbent(instance, bound);
    const Size start = incumbent.value();
    Budget budget;
    cover_greedily(incumbent, budget);
    ASSERT_EQ(incumbent.value(), check(instance, incumbent.solution()).objective) << trial;
    ASSERT_EQ(incumbent.bound(), bound) << trial;
    improved += incumbent.value() > start ? 1 : 0;
  }
  EXPECT_GT(improved, 300);
}

}  // namespace
}  // namespace fairgrid::machine_covering
