#include <gtest/gtest.h>

#include "algorithms/balance/auto/even_out.hpp"
#include "algorithms/balance/auto/targets.hpp"
#include "algorithms/balance/rules.hpp"
#include "tests/algorithms/balance/enumeration.hpp"
#include "tests/support/solve.hpp"

namespace fairgrid::balance {
namespace {

struct Case {
  int seed;
  Instance instance;
  std::optional<double> optimum;
};

/// `--gtest_repeat` tries further ones.
std::vector<Case> cases(int count) {
  static std::map<std::string, int> tried;
  int& seed = tried[::testing::UnitTest::GetInstance()->current_test_info()->name()];
  std::vector<Case> drawn;
  for (; std::ssize(drawn) < count; ++seed) {
    const Instance instance = random_instance(seed);
    drawn.push_back({seed, instance, enumerated_optimum(instance)});
  }
  return drawn;
}

const Problem balance = problem();

/// Says whether the result settles the case.
bool expect_sound(const Case& known, const SolveResult& result) {
  if (!known.optimum) {
    EXPECT_FALSE(result.solution) << known.seed;
    return result.conclusion == Conclusion::infeasible;
  }
  const double sign = sign_of(known.instance);
  EXPECT_EQ(result.conclusion, Conclusion::none) << known.seed;
  EXPECT_LE(sign * result.bound.value(), sign * *known.optimum) << known.seed;
  EXPECT_TRUE(!result.optimal || result.objective == known.optimum) << known.seed;
  return result.optimal;
}

Settings only(const std::vector<std::string>& methods, std::int64_t effort) {
  Settings settings{{"effort", effort}, {"first_turn", 300'000}};
  for (const char* method : {"level", "walk", "ejection", "regroup", "plain", "fractions", "moves",
                             "tree", "cover", "patterns"}) {
    if (std::ranges::count(methods, method) == 0) settings.set(method, 0.0);
  }
  return settings;
}

TEST(Balance, TheCheckAgreesWithTheDefinitions) {
  for (int seed = 0; seed < 400; ++seed) {
    const Instance instance = random_instance(seed);
    const Translation rules(instance);
    Random random(seed);
    for_each_assignment(instance, [&](const Solution& machine_of) {
      const std::optional<double> expected = objective_by_definition(instance, machine_of);
      if (!random.chance(expected ? 0.1 : 0.02)) return;
      if (expected) {
        ASSERT_EQ(check(instance, machine_of).objective, *expected) << seed;
        ASSERT_EQ(cost_of(instance, rules, rules.by_item(machine_of)),
                  sign_of(instance) * *expected)
            << seed;
      } else {
        ASSERT_THROW(check(instance, machine_of), InvalidAnswer) << seed;
      }
    });
  }
}

TEST(Balance, AutoSettlesEveryCase) {
  int infeasible = 0;
  for (const Case& known : cases(2500)) {
    EXPECT_TRUE(expect_sound(known, testing::solve(balance, "auto", known.instance))) << known.seed;
    infeasible += static_cast<int>(!known.optimum);
  }
  EXPECT_GT(infeasible, 200);
  EXPECT_LT(infeasible, 1250);
}

TEST(Balance, TheTreeAndTheCoverAreExactAlone) {
  for (const Case& known : cases(1500)) {
    for (const char* method : {"tree", "cover"}) {
      EXPECT_TRUE(expect_sound(
          known, testing::solve(balance, "auto", known.instance, only({method}, 1'000'000'000))))
          << method << ' ' << known.seed;
    }
  }
}

TEST(Balance, TheSearchOverMovesIsExactAlone) {
  static int seed = 0;
  for (int tried = 0; tried < 600; ++seed) {
    const Instance instance = random_instance(seed);
    if (!instance.max_moves || instance.goal == Goal::fewest) continue;
    ++tried;
    const SolveResult result =
        testing::solve(balance, "auto", instance, only({"moves"}, 1'000'000'000));
    EXPECT_TRUE(expect_sound({seed, instance, enumerated_optimum(instance)}, result)) << seed;
  }
}

TEST(Balance, EachBoundIsSoundAndAddsToCounting) {
  std::map<std::string, int> gains;
  for (const Case& known : cases(400)) {
    const SolveResult counted = testing::solve(balance, "auto", known.instance, {{"effort", 0}});
    if (expect_sound(known, counted)) continue;
    for (const char* method : {"fractions", "plain", "patterns"}) {
      const SolveResult result =
          testing::solve(balance, "auto", known.instance, only({method}, 20'000'000));
      expect_sound(known, result);
      gains[method] += static_cast<int>(result.bound != counted.bound);
    }
  }
  for (const auto& [method, count] : gains) EXPECT_GT(count, 2) << method;
}

TEST(Balance, TheLocalSearchesFindMostOptima) {
  int missed = 0;
  for (const Case& known : cases(400)) {
    if (!known.optimum) continue;
    Settings settings = only({"level", "walk", "ejection", "regroup"}, 500'000);
    settings.set("first_turn", 1000);
    const SolveResult result = testing::solve(balance, "auto", known.instance, settings);
    expect_sound(known, result);
    missed += static_cast<int>(result.objective != known.optimum);
  }
  EXPECT_LT(missed, 12);
}

TEST(Balance, GreedyMipAndAStoppedAutoAreSound) {
  int settled = 0;
  for (const Case& known : cases(200)) {
    expect_sound(known, testing::solve(balance, "greedy", known.instance));
    expect_sound(known, testing::solve(balance, "auto", known.instance, {}, 1, testing::stopped()));
    const SolveResult result = testing::solve(balance, "mip", known.instance, {{"nodes", 2000}});
    settled += static_cast<int>(expect_sound(known, result) ||
                                (known.optimum && result.objective == known.optimum));
  }
  EXPECT_GT(settled, 190);
}

TEST(Balance, AConflictHasNoScheduleAndNoRuleToSpare) {
  for (const Case& known : cases(500)) {
    if (known.optimum) continue;
    std::vector<Rule> rules;
    for (const int rule : find_conflict(known.instance, {}))
      rules.push_back(rules_of(known.instance)[rule]);
    EXPECT_FALSE(enumerated_optimum(with_only(known.instance, rules))) << known.seed;
    for (std::size_t spared = 0; spared < rules.size(); ++spared) {
      std::vector<Rule> rest = rules;
      rest.erase(rest.begin() + spared);
      EXPECT_TRUE(enumerated_optimum(with_only(known.instance, rest))) << known.seed;
    }
  }
}

TEST(Balance, EveningOutKeepsTheRulesAndLeavesNoMachineEmptyInVain) {
  for (int seed = 0; seed < 1500; ++seed) {
    const Instance instance = random_instance(seed);
    const SolveResult start = testing::solve(balance, seed % 2 == 0 ? "auto" : "greedy", instance);
    if (!start.solution) continue;
    const Solution even = even_out(instance, *start.solution, {});
    const double cost = sign_of(instance) * check(instance, even).objective;
    ASSERT_LE(cost, sign_of(instance) * *start.objective) << seed;
    for (int empty = 0; empty < instance.machines && instance.goal != Goal::fewest; ++empty) {
      for (int job = 0; job < instance.jobs() && std::ranges::count(even, empty) == 0; ++job) {
        Solution filled = even;
        filled[job] = empty;
        const std::optional<double> objective = objective_by_definition(instance, filled);
        EXPECT_FALSE(std::ranges::count(filled, even[job]) > 0 && objective &&
                     sign_of(instance) * *objective <= cost)
            << seed;
      }
    }
  }
}

TEST(Balance, EveryFamilyHasAScheduleUnderEveryGoal) {
  for (const std::string& family : family_names()) {
    for (const Goal goal : {Goal::largest, Goal::smallest, Goal::spread, Goal::fewest}) {
      for (const auto& [jobs, machines] : {std::pair(1, 1), std::pair(2, 5), std::pair(20, 4)}) {
        Random random(jobs);
        const Instance instance = generate(family, goal, jobs, machines, random);
        const SolveResult result = testing::solve(balance, "auto", instance);
        EXPECT_TRUE(result.optimal) << family << ' ' << name_of(goal) << ' ' << jobs;
      }
    }
  }
}

TEST(Balance, TheTreeLosesNoScheduleAmongCopiesOfJobs) {
  for (int seed = 0; seed < 150; ++seed) {
    Random random(seed);
    Instance instance = generate("replicas", static_cast<Goal>(seed % 4), 7, 4, random);
    instance.equal_counts = random.chance(0.3);
    instance.apart.resize(random.below(3));
    EXPECT_TRUE(
        expect_sound({seed, instance, enumerated_optimum(instance)},
                     testing::solve(balance, "auto", instance, only({"tree"}, 1'000'000'000))));
  }
}

/// Beyond enumeration, no bound of one search may pass a schedule of another.
TEST(Balance, ThePatternLpAgreesWithTheOtherSearchesOnLargerInstances) {
  static int seed = 0;
  for (const std::string& family : family_names()) {
    for (const Goal goal : {Goal::largest, Goal::smallest, Goal::spread, Goal::fewest}) {
      Random random(++seed);
      const Instance instance = generate(family, goal, 22, 7, random);
      const SolveResult best =
          testing::solve(balance, "auto", instance, only({"walk", "tree", "cover"}, 200'000'000));
      const SolveResult priced =
          testing::solve(balance, "auto", instance, only({"fractions", "patterns"}, 40'000'000));
      const double sign = sign_of(instance);
      EXPECT_LE(sign * priced.bound.value(), sign * best.objective.value()) << seed;
      EXPECT_LE(sign * best.bound.value(), sign * priced.objective.value_or(*best.objective))
          << seed;
    }
  }
}

}  // namespace
}  // namespace fairgrid::balance
