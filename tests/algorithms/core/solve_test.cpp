#include "algorithms/core/solve.hpp"

#include <gmock/gmock.h>

#include <future>
#include <set>

#include "tests/support/built_in.hpp"
#include "tests/support/solve.hpp"

namespace fairgrid {
namespace {

std::any small_instance_of(const Problem& problem, std::uint64_t seed) {
  const std::map<std::string, Settings> cells{
      {"balance", {{"family", "services"}, {"n", 14}, {"m", 4}}},
      {"bin-packing", {{"n", 24}, {"smallest", 20}, {"largest", 50}}},
      {"machine-covering", {{"n", 14}, {"m", 5}}},
      {"identical-machines", {{"n", 14}, {"m", 5}}},
      {"semi-matching", {{"n", 64}, {"m", 32}}},
      {"fair-sequences", {{"n", 5}}},
      {"unrelated-machines", {{"n", 12}, {"m", 4}}},
      {"fair-allocation", {{"n", 9}, {"m", 3}}}};
  Random random(seed);
  return problem.generate(resolve(problem.grid, cells.at(problem.name)), random);
}

class EachProblem : public ::testing::TestWithParam<const char*> {
 protected:
  const Problem& problem = testing::built_in(GetParam());
  const Algorithm& automatic = algorithm_named(problem, "");
};

TEST_P(EachProblem, GivesTheSameAnswersOnSeveralThreads) {
  const auto solve_some = [&] {
    std::vector<std::optional<Solution>> solutions;
    for (int seed = 0; seed < 3; ++seed) {
      for (const char* name : {"auto", "mip"}) {
        if (std::ranges::count(problem.algorithms, name, &Algorithm::name) == 0) continue;
        const Settings few_nodes = name == automatic.name ? Settings() : Settings{{"nodes", 5}};
        solutions.push_back(
            solve(problem, small_instance_of(problem, seed), {name, few_nodes, 1, 600}).solution);
      }
    }
    return solutions;
  };
  const auto alone = solve_some();
  std::array together{std::async(std::launch::async, solve_some),
                      std::async(std::launch::async, solve_some),
                      std::async(std::launch::async, solve_some)};
  for (auto& thread : together) EXPECT_EQ(thread.get(), alone);
}

TEST_P(EachProblem, StaysSoundAndCreditsNoMethodThatIsSwitchedOff) {
  Random random(7);
  std::set<std::string> credited;
  for (int trial = 0; trial < 40; ++trial) {
    const std::any instance = small_instance_of(problem, trial);
    const SolveResult best = solve(problem, instance);
    ASSERT_TRUE(best.optimal) << trial;
    SolveOptions options{.settings = {{"effort", 3'000'000}}};
    for (const Parameter& option : automatic.parameters) {
      if (option.role != Parameter::Role::tuning || (trial > 0 && random.below(2) == 0)) continue;
      options.settings.set(option.name,
                           option.kind == Parameter::Kind::flag ? Value(false) : option.lowest);
    }
    const SolveResult ablated = solve(problem, instance, options);
    const double sign = problem.sense == Sense::minimise ? 1 : -1;
    EXPECT_LE(sign * ablated.bound.value(), sign * *best.objective + 1e-6) << trial;
    ASSERT_EQ(ablated.text_metrics.size(), 2);
    for (const auto& [metric, method] : ablated.text_metrics) {
      EXPECT_FALSE(options.settings.has(method)) << method << " in trial " << trial;
      credited.insert(method);
    }
  }
  EXPECT_GE(credited.size(), 2);
}

TEST_P(EachProblem, LeavesOptionsAtTheirDefaultsOutOfTheSettings) {
  Settings given;
  for (const Parameter& option : automatic.parameters) given.set(option.name, *option.fallback);
  EXPECT_EQ(resolve(automatic.parameters, given), (Settings{{"effort", given.integer("effort")}}));
}

INSTANTIATE_TEST_SUITE_P(Solve, EachProblem,
                         ::testing::Values("balance", "bin-packing", "machine-covering",
                                           "identical-machines", "semi-matching", "fair-sequences",
                                           "unrelated-machines", "fair-allocation"));

Problem problem_with(InstanceFunction<Answer, Run&> algorithm) {
  return {.check = [](const int&, SolutionView) { return Evaluation{1}; },
          .algorithms = {{.name = "only", .solve = std::move(algorithm)}}};
}

TEST(SolveCall, EndsAtItsTimeLimitOrAtTheCallersStop) {
  const Problem waiting = problem_with([](const int&, fairgrid::Run& run) {
    while (!run.stop.requested()) std::this_thread::yield();
    return Answer{Solution{0}};
  });
  EXPECT_TRUE(solve(waiting, 0, {.seconds = 0.01}).stopped);
  EXPECT_TRUE(solve(waiting, 0, {.seconds = 1e6}, Deadline(0.01).stop()).stopped);
}

TEST(SolveCall, KeepsThatNoSolutionExistsUnlessThereIsOne) {
  const Problem claiming = problem_with([](const int& has_solution, fairgrid::Run&) {
    Answer answer{.conclusion = Conclusion::infeasible};
    if (has_solution == 1) answer.solution.emplace();
    return answer;
  });
  EXPECT_EQ(solve(claiming, 0).conclusion, Conclusion::infeasible);
  EXPECT_THROW(solve(claiming, 1), InvalidAnswer);
}

}  // namespace
}  // namespace fairgrid
