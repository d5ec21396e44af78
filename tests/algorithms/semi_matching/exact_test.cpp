#include <gtest/gtest.h>

#include "algorithms/semi_matching/auto/cheapest_basis.hpp"
#include "algorithms/semi_matching/auto/descent.hpp"
#include "algorithms/semi_matching/auto/greedy.hpp"
#include "algorithms/semi_matching/problem.hpp"
#include "tests/algorithms/semi_matching/min_cost_flow.hpp"
#include "tests/algorithms/semi_matching/model.hpp"
#include "tests/support/solve.hpp"

namespace fairgrid::semi_matching {
namespace {

using testing::Solved;

Solved solve(std::string_view algorithm, const Instance& instance, const Settings& settings = {},
             Stop stop = {}) {
  return testing::solve(problem(), algorithm, instance, settings, 1, stop);
}

/// Each exact algorithm must reach the optimum and claim it, and the check must agree unaided.
void expect_all_reach(const Instance& instance, double optimum) {
  static const Problem semi_matching = problem();
  std::vector<std::pair<std::string, Settings>> runs{{"mec3", {}},
                                                     {"mec3", {{"early_stop", false}}},
                                                     {"mec3", {{"start", std::string("random")}}},
                                                     {"cancel-all", {}},
                                                     {"auto", {}}};
  if (instance.goal == Goal::max) runs.push_back({"mfmm", {}});
  const double margin = is_integral(instance.cost) ? 0 : 1e-10 * std::abs(optimum);
  for (const auto& [name, settings] : runs) {
    const Algorithm& algorithm = find_named(semi_matching.algorithms, name, "algorithm");
    Run run{resolve(algorithm.parameters, settings), Random(7)};
    const Answer answer = algorithm.solve(instance, run);
    const Evaluation found = semi_matching.check(instance, *answer.solution);
    EXPECT_NEAR(found.objective, optimum, margin) << name;
    EXPECT_EQ(answer.bound, found.objective) << name;
    EXPECT_EQ(found.optimal, true) << name;
  }
  // `auto` picks among these by the graph's shape, so each must be exact on every shape.
  const Costs costs(instance);
  Budget budget;
  for (const Searches searches : {Searches::single, Searches::batched}) {
    const Basis basis = cheapest_basis(instance, costs, searches, budget);
    EXPECT_NEAR(semi_matching.check(instance, basis.machine_of).objective, optimum, margin);
  }
  auto [start, floor] = fill_to_floor(instance, costs);
  Schedule schedule(instance, std::move(start));
  EXPECT_TRUE(
      descend(instance, costs, instance.goal == Goal::max ? floor : -infinity, schedule, budget));
  EXPECT_NEAR(costs.objective(schedule.loads()), optimum, margin);
}

double flow_optimum(const Instance& instance) {
  const FlowNetwork network(instance, [&](int machine, int load) {
    return model_marginal(instance.cost, machine, load);
  });
  return model_objective(instance, {}) +
         static_cast<double>(network.solve<FlowNetwork::NetworkSimplex>());
}

/// Holds the sum against LEMON, and the max against that of a sum-optimal answer (Theorem 3).
void expect_both_goals(Instance instance) {
  instance.goal = Goal::sum;
  expect_all_reach(instance, flow_optimum(instance));
  const Solution least_sum = *solve("auto", instance).solution;
  instance.goal = Goal::max;
  expect_all_reach(instance, model_objective(instance, least_sum));
}

TEST(SemiMatchingExact, AgreesWithEnumeration) {
  for (int seed = 0; seed < 3000; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Numbers numbers = seed % 3 == 0 ? Numbers::real : Numbers::whole;
    const Instance instance = random_instance(1 + seed % 8, random.between(1, 6), numbers, random);
    expect_all_reach(instance, enumerate_optimum(instance));
  }
}

TEST(SemiMatchingExact, AgreesWithMinCostFlowOnEveryKindOfCost) {
  for (int seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int jobs = random.between(10, 300);
    expect_both_goals(random_instance(jobs, random.between(2, 200), Numbers::whole, random));
  }
}

TEST(SemiMatchingExact, AgreesWithMinCostFlowOnEveryFamily) {
  Random random(5);
  for (const std::string& family : family_names()) {
    for (const int max_time : {1, 31, 1'000'000}) {
      for (const int machines : {40, 2000}) {
        SCOPED_TRACE(family);
        expect_both_goals(generate(family, 2000, machines, max_time, random));
      }
    }
  }
}

TEST(SemiMatchingExact, FollowsAPathOf300000Jobs) {
  constexpr int jobs = 300'000;
  // Job j may use machines j and j + 1. Greed fills from the cheap end, so the last two jobs meet
  // on a dear machine, and every job must move to part them.
  Instance instance{.machines = jobs + 1};
  for (int job = 0; job < jobs; ++job) instance.add_job(std::vector{job + 1, job});
  instance.add_job(std::vector{jobs, jobs});
  instance.cost.times.assign(jobs + 1, 10);
  instance.cost.times.front() = 11;
  instance.cost.times.back() = 9;
  for (const char* name : {"mec3", "cancel-all", "mfmm", "auto"}) {
    for (const Goal goal : {Goal::sum, Goal::max}) {
      instance.goal = goal;
      const Solved solved = solve(name, instance);
      EXPECT_EQ(solved.objective, goal == Goal::sum ? 10 * (jobs + 1) : 11) << name;
      EXPECT_TRUE(solved.optimal) << name;
    }
  }
  EXPECT_EQ(solve("lfj-lfm", instance).objective, 18);
}

TEST(SemiMatchingExact, EndsWhenRoundingBlursTheMarginals) {
  Random random(3);
  Instance instance = generate("randgen", 3000, 20, 1, random);
  instance.cost.kind = Cost::Kind::power;
  instance.cost.exponent = 1 + 1e-15;
  instance.cost.times.assign(20, 0.1);
  for (const char* name : {"mec3", "cancel-all", "auto"}) {
    const Solved solved = solve(name, instance);
    EXPECT_NEAR(*solved.objective, 300, 1e-9) << name;
    EXPECT_TRUE(solved.optimal) << name;
  }
}

TEST(SemiMatchingExact, ARunCutShortGivesASolutionAndAValidBound) {
  for (int seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Numbers numbers = seed % 3 == 0 ? Numbers::real : Numbers::whole;
    const Instance instance = random_instance(40, 12, numbers, random);
    const double optimum = *solve("auto", instance).objective;
    std::vector<Solved> runs{solve("auto", instance, {{"effort", seed / 2}})};
    for (const Algorithm& algorithm : problem().algorithms) {
      runs.push_back(solve(algorithm.name, instance, {}, testing::stopped()));
    }
    for (const Solved& solved : runs) {
      ASSERT_TRUE(solved.solution);
      EXPECT_LE(solved.bound.value_or(optimum), optimum + 1e-12 * std::abs(optimum));
    }
  }
}

TEST(SemiMatchingExact, MfmmClaimsNothingFalseForTheSum) {
  for (int seed = 0; seed < 300; ++seed) {
    Random random(seed);
    Instance instance = random_instance(40, 12, Numbers::whole, random);
    instance.goal = Goal::sum;
    EXPECT_LE(solve("mfmm", instance).bound.value(), flow_optimum(instance));
  }
}

TEST(SemiMatchingGreedy, TakesTheLeastFlexibleJobFirstAtTheLeastMarginalCost) {
  EXPECT_EQ(solve("lfj-lfm", with_times({{0, 1}, {0}}, {2, 3})).solution, (Solution{1, 0}));
  // A third job on machine 0 adds 3, less than 4, though it brings that machine's cost to 6.
  EXPECT_EQ(solve("lfj-lfm", with_times({{0}, {0}, {0, 1}}, {1, 4})).solution, (Solution{0, 0, 0}));
  const Instance tied = with_times({{0, 1}, {0, 2, 3}, {0, 2, 3}}, {1, 1, 1, 1});
  EXPECT_EQ(solve("lfj-lfm", tied).solution->front(), 1);
}

}  // namespace
}  // namespace fairgrid::semi_matching
