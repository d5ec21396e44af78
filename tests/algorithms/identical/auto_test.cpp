#include "algorithms/identical/auto/auto.hpp"

#include "algorithms/identical/auto/greedy_fill.hpp"
#include "algorithms/identical/auto/pattern_search.hpp"
#include "algorithms/identical/auto/subset_search.hpp"
#include "algorithms/identical/generator.hpp"
#include "algorithms/identical/sorted_jobs.hpp"
#include "tests/algorithms/identical/both_problems.hpp"
#include "tests/support/covering_grid.hpp"

namespace fairgrid::identical {
namespace {

FOR_BOTH_PROBLEMS(Auto);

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

TEST_P(Auto, ProvesTheKnownValues) {
  struct Known {
    Instance instance;
    Size smallest_load;
    Size makespan;
  };
  const std::vector<Known> known{
      {{2, {7, 2, 9, 3, 12}}, 16, 17},
      {{2, {81, 30, 33, 66, 53, 62, 66, 59, 96, 55}}, 300, 301},
      {{4, {2, 2, 3, 3, 3, 3, 4, 4, 4, 6, 7, 7}}, 12, 12},
      {{2, {18, 12, 22, 22}}, 34, 40},
      {{3, {5, 5, 5, 5, 5, 5, 5, 5}}, 10, 15},
      {{3, {19, 10, 10, 7, 7, 6}}, 19, 20},  // The others can make 20 and 20, but never 19.
      {{3, {58, 19, 19, 11, 27, 10, 32}}, 58, 59},
      {{3, {5, 4}}, 0, 5},
      {{2, {0, 0, 0}}, 0, 0},
      {{1, {5, 0, 4}}, 9, 9},
      {{3, {Size{1} << 52, 3, 3, 2, 2, 2}}, 6, Size{1} << 52}};
  for (const auto& [instance, smallest_load, makespan] : known) {
    for (const char* algorithm : {"auto", "mip"}) {
      const auto solved = solve(algorithm, instance);
      EXPECT_EQ(solved.objective, sense == Sense::maximise ? smallest_load : makespan) << algorithm;
      EXPECT_TRUE(solved.optimal) << algorithm << makespan;
    }
  }
}

TEST_P(Auto, MatchesEnumeration) {
  Random random(50);
  for (int trial = 0; trial < 3000; ++trial) {
    const Instance instance =
        trial % 20 == 0 ? crowded_instance(14, random) : awkward_instance(random);
    const auto solved = solve("auto", instance, {}, trial);
    ASSERT_EQ(solved.objective, optimum_of(instance).load) << trial;
    ASSERT_TRUE(solved.optimal) << trial;
  }
}

TEST_P(Auto, TracesOnlyTrueObjectivesAndValidBounds) {
  Random random(63);
  for (int trial = 0; trial < 1000; ++trial) {
    const Instance instance = awkward_instance(random);
    const Target optimum = optimum_of(instance);
    std::vector<std::pair<Size, Size>> trace;
    fairgrid::Run run{.random = Random(trial), .trace = [&](auto objective, auto bound) {
                        trace.emplace_back(objective.value(), bound.value());
                      }};
    Budget budget;
    solve_automatically(sense, instance, run, budget);
    ASSERT_EQ(trace.at(0).first, solve("auto", instance, {{"effort", 0}}).objective) << trial;
    ASSERT_EQ(trace.back(), std::pair(optimum.load, optimum.load)) << trial;
    for (const auto& [objective, bound] : trace) {
      ASSERT_LE(optimum.slack(objective), 0) << trial;
      ASSERT_GE(optimum.slack(bound), 0) << trial;
    }
  }
}

TEST_P(Auto, ExactSearchesAgreeBeyondEnumeration) {
  Random random(51);
  int proven_by_subsets = 0;
  for (int trial = 0; trial < 60; ++trial) {
    const Instance instance = crowded_instance(24, random);
    Budget budget;
    Incumbent by_subsets = loosely_bounded(instance);
    Incumbent by_patterns = by_subsets;
    PatternSearch(by_patterns, {}).advance(budget);
    Budget part = budget.part(20'000'000);
    SubsetSearch(by_subsets).advance(part);
    ASSERT_TRUE(by_patterns.proven()) << trial;
    const Target optimum{sense, by_patterns.value()};
    ASSERT_LE(optimum.slack(by_subsets.value()), 0) << trial;
    ASSERT_GE(optimum.slack(by_subsets.bound().load), 0) << trial;
    ASSERT_EQ(solve("auto", instance).objective, optimum.load) << trial;
    proven_by_subsets += by_subsets.proven() ? 1 : 0;
  }
  EXPECT_GE(proven_by_subsets, 40);
}

TEST_P(Auto, FindsPlantedOptima) {
  Random random(52);
  for (const auto& [machines, load] : std::vector<std::pair<int, Size>>{
           {10, Size{1} << 48}, {20, 100'000}, {60, 1000}, {500, 100}, {300, 3000}}) {
    EXPECT_EQ(solve("auto", planted_instance(machines, load, random)).objective, load);
  }
}

TEST_P(Auto, ProvesTheSameOptimumAfterShufflingAndScaling) {
  Random random(64);
  for (int trial = 0; trial < 40; ++trial) {
    Instance instance = trial % 2 == 0 ? crowded_instance(26, random)
                                       : generate(70, 20 + random.below(12), 1 + trial % 5, random);
    const auto first = solve("auto", instance);
    const Size factor = random.between(2, 5);
    random.shuffle(instance.sizes);
    for (Size& size : instance.sizes) size *= factor;
    instance.sizes.push_back(0);
    const auto second = solve("auto", instance, {}, trial);
    ASSERT_TRUE(first.optimal && second.optimal) << trial;
    ASSERT_EQ(second.objective, factor * *first.objective) << trial;
  }
}

TEST_P(Auto, ProvesEveryCellOfTheCoveringPaper) {
  Random random(53);
  for (const auto& [jobs, machines] : testing::covering_grid()) {
    for (int size_class = 1; size_class <= 5; ++size_class) {
      EXPECT_TRUE(solve("auto", generate(jobs, machines, size_class, random)).optimal)
          << jobs << " on " << machines << ", class " << size_class;
    }
  }
}

TEST_P(Auto, ProvesFortyWideSizes) {
  Random random(54);
  for (int machines = 2; machines <= 10; ++machines) {
    EXPECT_TRUE(solve("auto", wide_instance(40, machines, random)).optimal) << machines;
  }
}

TEST_P(Auto, KeepsAValidBoundOnAnyBudget) {
  Random random(55);
  for (int trial = 0; trial < 60; ++trial) {
    const Instance instance = crowded_instance(30, random);
    const Target best = target(solve("auto", instance).objective.value());
    const Target greedy = target(solve("lpt", instance).objective.value());
    for (std::int64_t effort = 1000; effort < 10'000'000; effort *= 5) {
      const auto early = solve("auto", instance, {{"effort", effort}});
      ASSERT_TRUE(best.met_by(early.bound.value())) << trial;
      ASSERT_TRUE(greedy.met_by(early.objective.value())) << trial;
    }
  }
}

TEST_P(Auto, RepeatsWithItsSeed) {
  Random random(56);
  const Instance instance = wide_instance(90, 30, random);
  const Settings settings{{"effort", 30'000'000}};
  const auto first = solve("auto", instance, settings, 7);
  EXPECT_FALSE(first.optimal);
  EXPECT_EQ(solve("auto", instance, settings, 7).solution, first.solution);
}

TEST_P(Auto, AnswersWhenStoppedAsMipDoes) {
  Random random(57);
  const Instance instance = wide_instance(120, 12, random);
  const Target greedy = target(solve("lpt", instance).objective.value());
  for (const auto& [algorithm, limit] : {std::pair("auto", "effort"), std::pair("mip", "nodes")}) {
    const Settings settings{{limit, Budget::unlimited}};
    EXPECT_EQ(solve(algorithm, instance, settings, 1, testing::stopped()).objective, greedy.load);
    const Deadline alarm(0.1);
    const auto solved = solve(algorithm, instance, settings, 1, alarm.stop());
    EXPECT_TRUE(greedy.met_by(solved.objective.value()));
    EXPECT_FALSE(solved.optimal);
  }
}

TEST_P(Auto, AnswersWhenStoppedBeforeItCanSort) {
  Random random(60);
  const Instance instance = generate(1'100'000, 1000, 1, random);
  EXPECT_FALSE(SortedJobs::unless_stopped(instance, testing::stopped()));
  const auto hurried = solve("auto", instance, {}, 1, testing::stopped());
  const auto best = solve("auto", instance);
  EXPECT_TRUE(best.optimal);
  EXPECT_TRUE(target(*best.objective).met_by(hurried.bound.value()));
  EXPECT_NEAR(*hurried.objective, *best.objective, 0.1 * *best.objective);

  const SortedJobs sorted(instance);
  EXPECT_TRUE(std::ranges::is_sorted(
      sorted.jobs, {}, [&](int job) { return std::pair(-instance.sizes[job], job); }));
  const Instance ranked{sorted.machines, sorted.sizes};
  const Incumbent dealt(ranked, target(0), testing::stopped());
  EXPECT_EQ(dealt.value(), check(sense, ranked, dealt.solution()).objective);
  EXPECT_NE(dealt.solution(), Incumbent(ranked, target(0)).solution());
}

TEST_P(Auto, ProvesThousandsOfMachinesWithFewJobsEach) {
  Random random(61);
  Instance instance{20'000, std::vector<Size>(50'000)};
  for (Size& size : instance.sizes) size = random.between(1, 1000);
  EXPECT_TRUE(solve("auto", instance, {{"effort", 100'000'000}}).optimal);
}

TEST_P(Auto, FindsTheFewOddJobsAmongThousands) {
  Instance instance{3, std::vector<Size>(90'060, 2)};
  instance.sizes.insert(instance.sizes.end(), 40, 39);
  EXPECT_EQ(solve("auto", instance, {{"effort", 100'000'000}}).objective, 60'560);
}

TEST_P(Auto, GreedyFillingOffersValidAssignmentsAndLeavesTheBound) {
  Random random(62);
  int improved = 0;
  for (int trial = 0; trial < 1000; ++trial) {
    const Instance instance = crowded_instance(60, random);
    const Target bound{sense, counting_bound(sense, instance.sizes, instance.machines)};
    Incumbent incumbent(instance, bound);
    const Size start = incumbent.value();
    Budget budget;
    fill_greedily(incumbent, budget);
    ASSERT_EQ(incumbent.value(), check(sense, instance, incumbent.solution()).objective);
    ASSERT_EQ(incumbent.bound(), bound) << trial;
    improved += target(start).slack(incumbent.value()) > 0 ? 1 : 0;
  }
  EXPECT_GT(improved, 300);
}

}  // namespace
}  // namespace fairgrid::identical
