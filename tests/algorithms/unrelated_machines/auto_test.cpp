#include <gtest/gtest.h>

#include "algorithms/unrelated_machines/auto/job_limits.hpp"
#include "algorithms/unrelated_machines/auto/narrow_search.hpp"
#include "algorithms/unrelated_machines/auto/prover.hpp"
#include "algorithms/unrelated_machines/auto/shortlist.hpp"
#include "algorithms/unrelated_machines/bounds.hpp"
#include "algorithms/unrelated_machines/problem.hpp"
#include "tests/algorithms/unrelated_machines/enumeration.hpp"
#include "tests/support/solve.hpp"

namespace fairgrid::unrelated_machines {
namespace {

/// A poor start, so that the exact search has to find the schedules itself.
Incumbent slowest_machines(const Instance& instance) {
  Solution machine_of(instance.jobs());
  for (int job = 0; job < instance.jobs(); ++job) {
    for (int machine = 0; machine < instance.machines; ++machine) {
      if (instance.time(job, machine) > instance.time(job, machine_of[job]))
        machine_of[job] = machine;
    }
  }
  Incumbent incumbent(instance);
  incumbent.offer(machine_of);
  return incumbent;
}

TEST(ExactSearch, DescendsToTheOptimumFromAnyCapacityAboveIt) {
  Random random(1);
  for (int trial = 0; trial < 1500; ++trial) {
    const Instance instance = small_instance(random, 10);
    const Time optimum = optimum_by_enumeration(instance);
    Budget budget;
    Incumbent incumbent = slowest_machines(instance);
    const TimePrices prices = find_prices(instance, incumbent.value(), budget);
    ExactSearch search(instance, prices, random.between(optimum, incumbent.value()),
                       shortest_times_bound(instance), prices.of_job);
    while (!search.advance(incumbent, budget)) {
    }
    ASSERT_EQ(incumbent.value(), optimum) << "trial " << trial;
    ASSERT_EQ(search.capacity(), optimum - 1) << "trial " << trial;
  }
}

TEST(Prover, NeedsNoLocalSearchAndNeverPassesTheOptimum) {
  Random random(2);
  for (int trial = 0; trial < 700; ++trial) {
    const Instance instance = small_instance(random, 10);
    const Time optimum = optimum_by_enumeration(instance);
    Budget budget;
    Incumbent incumbent = slowest_machines(instance);
    const TimePrices prices = find_prices(instance, incumbent.value(), budget);
    Prover prover(instance, prices, incumbent);
    prover.work(budget);
    ASSERT_EQ(incumbent.bound(), optimum) << "trial " << trial;
    ASSERT_EQ(incumbent.value(), optimum) << "trial " << trial;
  }
}

TEST(NarrowSearch, RefutesOnlyWhatIsImpossibleAndFindsMostOptima) {
  Random random(13);
  std::array<int, 3> decisions{};
  for (int trial = 0; trial < 600; ++trial) {
    const Instance instance = small_instance(random, 10);
    const Time optimum = optimum_by_enumeration(instance);
    Incumbent incumbent = slowest_machines(instance);
    if (incumbent.value() == optimum) continue;
    Budget budget;
    const TimePrices prices = find_prices(instance, incumbent.value(), budget);
    NarrowSearch search(instance, prices, incumbent, random);
    Budget once(0);
    ASSERT_NE(search.decide(optimum - 1, once), Decision::found) << trial;
    const Decision decision = search.decide(optimum, once);
    ASSERT_NE(decision, Decision::refuted) << trial;
    ASSERT_EQ(decision == Decision::found, incumbent.value() == optimum) << trial;
    ++decisions[static_cast<int>(decision)];
  }
  EXPECT_GT(decisions[static_cast<int>(Decision::found)],
            2 * decisions[static_cast<int>(Decision::unfinished)]);
}

TEST(NarrowSearch, DoesNotRefuteWhatOnlyItsShortlistsRuleOut) {
  // At equal prices, the jobs' five cheapest machines cannot hold them all.
  Instance instance{.machines = 8};
  for (int job = 0; job < 800; ++job)
    instance.times.insert(instance.times.end(), {9, 9, 9, 9, 9, 10, 10, 10});
  Incumbent incumbent = slowest_machines(instance);
  const TimePrices prices =
      prices_with_places(instance, incumbent.value(), std::vector(8, 800), std::vector(8, 1.0), {});
  Random random(14);
  Budget once(0);
  EXPECT_NE(NarrowSearch(instance, prices, incumbent, random).decide(1000, once),
            Decision::refuted);
}

TEST(Auto, ProvesCorrelatedJobsByRepacking) {
  Random random(15);
  const Instance instance = generate(500, 20, "correlated-jobs", random);
  const auto solved = testing::solve(problem(), "auto", instance, {{"exact", 0.0}});
  EXPECT_TRUE(solved.optimal);
  EXPECT_EQ(solved.text_metrics, (Credits{"repacking", "prices"}.measurements()));
}

TEST(Auto, IsNeverWorseThanEachJobOnItsFastestMachine) {
  Random random(16);
  const Instance instance = generate(5000, 20, "u100-1000", random);
  Solution fastest;
  for (auto row = instance.times.begin(); row != instance.times.end(); row += instance.machines)
    fastest.push_back(static_cast<int>(std::min_element(row, row + instance.machines) - row));
  EXPECT_LE(testing::solve(problem(), "auto", instance, {}, 1, testing::stopped()).objective,
            check(instance, fastest).objective);
}

TEST(JobLimits, PricesLoseNoOptimumAndOftenRaiseTheBound) {
  Random random(11);
  int raised = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    const Instance instance = small_instance(random, 10);
    const Time optimum = optimum_by_enumeration(instance);
    const Time capacity = optimum + random.between(0, 2);
    const auto limits = tight_job_limits(instance, capacity, {});
    if (!limits) continue;
    const std::atomic<bool> stopped = true;
    ASSERT_FALSE(tight_job_limits(instance, capacity, Stop(stopped)));
    Budget budget;
    const TimePrices plain = find_prices(instance, capacity, budget);
    // A short list can mislead Clp, and the prices must hold all the same.
    const Pairs pairs =
        shortlist(affordable_pairs(instance, plain, capacity), plain, 2 + trial % 4, random);
    const auto prices = prices_with_limits(instance, capacity, pairs, *limits, {});
    if (!prices) continue;
    raised += prices->total > plain.total + 1 ? 1 : 0;
    ASSERT_LE(round_up_safely(prices->total, rounding_error(instance)), optimum) << trial;
    Incumbent incumbent = slowest_machines(instance);
    ExactSearch search(instance, *prices, optimum, 0, prices->of_job);
    while (!search.advance(incumbent, budget)) {
    }
    ASSERT_EQ(incumbent.value(), optimum) << "trial " << trial;
  }
  EXPECT_GT(raised, 50);
}

TEST(Auto, ProvesManyNearlyEqualJobsThatDivideEvenly) {
  Random random(12);
  const Instance instance = generate(500, 10, "u1000-1100", random);
  EXPECT_TRUE(testing::solve(problem(), "auto", instance).optimal);
}

TEST(Auto, ProvesTheOptimum) {
  const Problem unrelated = problem();
  Random random(3);
  for (int trial = 0; trial < 700; ++trial) {
    const Instance instance = small_instance(random, 10);
    const auto solved = testing::solve(unrelated, "auto", instance, {}, trial);
    ASSERT_EQ(solved.objective, optimum_by_enumeration(instance)) << "trial " << trial;
    ASSERT_TRUE(solved.optimal) << "trial " << trial;
  }
}

TEST(Auto, EnclosesTheOptimumAtAnyEffort) {
  const Problem unrelated = problem();
  Random random(4);
  for (int trial = 0; trial < 700; ++trial) {
    const Instance instance = small_instance(random);
    const auto solved =
        testing::solve(unrelated, "auto", instance, {{"effort", 1 << (trial % 21)}});
    ASSERT_LE(solved.bound.value(), optimum_by_enumeration(instance)) << "trial " << trial;
    ASSERT_TRUE(solved.objective.has_value());
  }
}

TEST(Auto, AgreesWithThePapersSearchBeyondEnumeration) {
  const Problem unrelated = problem();
  Random random(5);
  for (int trial = 0; trial < 24; ++trial) {
    const Time highest = trial % 2 == 0 ? 1000 : 1'000'000'000;
    const Instance instance =
        random_instance(30, 2 + trial % 4, Machines::unrelated, 100, highest, random);
    const auto solved = testing::solve(unrelated, "auto", instance);
    ASSERT_TRUE(solved.optimal) << "trial " << trial;
    ASSERT_EQ(solved.objective, testing::solve(unrelated, "lagrangian-search", instance).objective)
        << "trial " << trial;
  }
}

TEST(Auto, ProvesEveryClassAtAHundredJobs) {
  Random random(6);
  for (const std::string& name : class_names()) {
    EXPECT_TRUE(testing::solve(problem(), "auto", generate(100, 10, name, random)).optimal) << name;
  }
}

/// Each job takes its size times the machine's pace. The jobs come longest first.
Instance with_paces(int jobs, const std::vector<Time>& paces, Random& random) {
  std::vector<Time> sizes(jobs);
  for (Time& size : sizes) size = random.between(1, 100);
  std::ranges::sort(sizes, std::greater{});
  Instance instance{.machines = static_cast<int>(paces.size())};
  for (const Time size : sizes) {
    for (const Time pace : paces) instance.times.push_back(size * pace);
  }
  return instance;
}

TEST(Auto, IsNeverWorseThanLongestFirst) {
  Random random(8);
  for (int trial = 0; trial < 20; ++trial) {
    std::vector<Time> paces(40);
    for (Time& pace : paces) pace = random.between(10, 10 + trial);
    Instance instance = with_paces(110, paces, random);
    const double greedy = check(instance, earliest_finish_schedule(instance)).objective;
    // Now the jobs come shortest first.
    std::ranges::reverse(instance.times);
    for (auto row = instance.times.begin(); row != instance.times.end(); row += instance.machines) {
      std::reverse(row, row + instance.machines);
    }
    EXPECT_LE(testing::solve(problem(), "auto", instance, {{"effort", 0}}).objective, greedy)
        << trial;
  }
}

TEST(Auto, ProvesManyMachinesThatAreAllAlike) {
  Random random(9);
  const Instance instance = with_paces(2000, std::vector<Time>(700, 1), random);
  EXPECT_TRUE(testing::solve(problem(), "auto", instance).optimal);
}

TEST(Auto, RepeatsExactly) {
  Random random(7);
  const Instance instance = generate(200, 30, "correlated-jobs", random);
  const auto once = testing::solve(problem(), "auto", instance, {{"effort", 30'000'000}});
  const auto again = testing::solve(problem(), "auto", instance, {{"effort", 30'000'000}});
  EXPECT_FALSE(once.optimal);
  EXPECT_EQ(once.solution, again.solution);
  EXPECT_EQ(once.metrics, again.metrics);
}

}  // namespace

}  // namespace fairgrid::unrelated_machines
