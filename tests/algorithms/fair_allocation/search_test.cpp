#include <gtest/gtest.h>
#include <hwy/targets.h>

#include "algorithms/fair_allocation/auto/combinations.hpp"
#include "algorithms/fair_allocation/lp/prices.hpp"
#include "algorithms/search/sorting.hpp"
#include "tests/algorithms/fair_allocation/enumeration.hpp"

namespace fairgrid::fair_allocation {
namespace {

double plain_energy(Effect sum, const Effects& moves, unsigned combination) {
  for (int move = 0; move < most_moves; ++move) {
    if ((combination >> move & 1) == 0) continue;
    sum.cost += moves[move].cost;
    for (const int side : {0, 1}) {
      sum.excess[side] += moves[move].excess[side];
      sum.shortfall[side] += moves[move].shortfall[side];
    }
  }
  if (std::ranges::max(sum.excess) > 0) return 1e300;
  for (const float shortfall : sum.shortfall) sum.cost += shortfall > 0 ? shortfall * shortfall : 0;
  return sum.cost;
}

TEST(Combinations, TheKernelFindsTheLowestEnergy) {
  Random random(1);
  // Small whole numbers add exactly in any order.
  const auto number = [&] { return static_cast<float>(random.between(-9, 9)); };
  for (int trial = 0; trial < 500; ++trial) {
    const Effect state{{-std::abs(number()), -std::abs(number())}, {number(), number()}};
    Effects moves;
    for (Effect& move : moves) move = {{number(), number()}, {number(), number()}, number()};
    double lowest = 1e300;
    for (unsigned combination = 0; combination < 1U << most_moves; ++combination) {
      lowest = std::min(lowest, plain_energy(state, moves, combination));
    }
    ASSERT_EQ(plain_energy(state, moves, best_combination(state, moves)), lowest);
  }
}

TEST(Auto, RepeatsOnEveryInstructionSet) {
  Random random(2);
  const Instance instance = draw(6, 80, "XDTD", random);
  const auto run = [&] { return solve("auto", instance, {{"effort", 3'000'000}}).solution; };
  const auto expected = run();
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    EXPECT_EQ(run(), expected) << hwy::TargetName(target);
  }
  hwy::SetSupportedTargetsForTest(0);
}

bool some_leftover_fits(const Instance& instance, const Solution& machine_of) {
  for (int machine = 0; machine < instance.machines(); ++machine) {
    double load = 0;
    double lightest = 1e300;
    for (int job = 0; job < instance.jobs(); ++job) {
      if (machine_of[job] == machine) load += instance.workload(machine, job);
      if (machine_of[job] < 0) lightest = std::min(lightest, instance.workload(machine, job));
    }
    if (within(load + lightest, instance.capacities[machine])) return true;
  }
  return false;
}

TEST(Auto, NearsTheBoundAndLeavesNoJobThatFits) {
  Random random(3);
  for (const std::string& scenario : scenarios("LXARP")) {
    const Instance instance = draw(6, 90, scenario, random);
    const Solved solved = solve("auto", instance, {{"effort", 10'000'000}});
    EXPECT_GE(*solved.objective, *solve("ismart", instance).objective) << scenario;
    EXPECT_GE(*solved.objective, 0.97 * *solved.bound) << scenario;
    EXPECT_FALSE(some_leftover_fits(instance, *solved.solution)) << scenario;
  }
}

TEST(Auto, NearsTheBoundOfLargeInstancesWithNoSearch) {
  Random random(6);
  for (const char* scenario : {"ADTD", "XDTI", "RILD", "PITD", "PILI"}) {
    const Solved solved = solve("auto", draw(10, 10'000, scenario, random), {{"effort", 0}});
    EXPECT_GE(*solved.objective, 0.985 * *solved.bound) << scenario;
  }
}

TEST(MachineDuals, NearlySolveTheDualWithManyMachines) {
  Random random(7);
  const Instance instance = draw(50, 600, "PITD", random);
  const MachineDuals prices = estimate_prices(instance, Goal::fairness, {});
  EXPECT_LE(solve_subproblem(instance, Goal::fairness, prices, {}).bound,
            1.002 * *solve("lp", instance).bound);
}

TEST(Sorting, PiecesGiveTheOrderOfOneSort) {
  Random random(8);
  std::vector<Keyed> keyed(1'100'000);
  for (int index = 0; index < std::ssize(keyed); ++index) keyed[index] = {random.below(999), index};
  const std::vector<int> order = sorted_by_key(keyed, {});
  std::sort(keyed.begin(), keyed.end());
  EXPECT_TRUE(std::ranges::equal(order, keyed, {}, {}, &Keyed::second));
}

TEST(Auto, RaisesTheTotalBenefitOnceTheLowestScoreIsFixed) {
  // iSMART gives the roomy machine the large job, though the two small ones earn more.
  const Instance instance{{1, 10}, {{{1, 10, 5, 5}}}, {{{1, 0, 0, 0}, {0, 50, 40, 40}}}};
  EXPECT_EQ(solve("ismart", instance).metrics.back().value, 51);
  EXPECT_EQ(solve("auto", instance).solution, (Solution{0, -1, 1, 1}));
}

TEST(EveryAlgorithm, AnswersValidlyAfterAStop) {
  Random random(4);
  for (const char* scenario : {"ADTD", "PILI"}) {
    const Instance instance = draw(3, 11, scenario, random);
    for (const Algorithm& algorithm : problem().algorithms) {
      const Solved solved = solve(algorithm.name, instance, {}, testing::stopped());
      EXPECT_EQ(solved.solution.has_value(), algorithm.name != "lp");
      EXPECT_GE(*solved.bound, enumerate(instance)) << algorithm.name;
    }
    EXPECT_GE(*solve("auto", instance, {}, testing::stopped()).objective,
              *solve("ismart", instance).objective);
  }
}

TEST(Auto, IsNeverBelowTheDensestJobToTheLowestMachine) {
  Random random(14);
  for (const char* scenario : {"RITI", "ADTD", "PITI"}) {
    const Instance instance = draw(20, 300, scenario, random);
    MachineLoads loads(instance);
    std::vector<int> jobs(instance.jobs());
    std::iota(jobs.begin(), jobs.end(), 0);
    // At first all scores tie, and the least capacity goes first.
    std::vector<int> machines(instance.machines());
    std::iota(machines.begin(), machines.end(), 0);
    std::ranges::stable_sort(machines, {}, [&](int one) { return instance.capacities[one]; });
    while (!machines.empty() && !jobs.empty()) {
      const int lowest = std::ranges::min(machines, {}, [&](int one) { return loads.score(one); });
      const int densest = std::ranges::max(jobs, {}, [&](int job) {
        const double density = instance.benefit(lowest, job) / instance.workload(lowest, job);
        return loads.fits(lowest, job) ? density : -1;
      });
      if (loads.fits(lowest, densest)) {
        loads.add(lowest, densest);
        std::erase(jobs, densest);
      } else {
        std::erase(machines, lowest);
      }
    }
    EXPECT_GE(*solve("auto", instance, {}, testing::stopped()).objective,
              loads.lowest_score() * (1 - score_tolerance));
  }
}

TEST(Scenarios, GiveTheMeansOfTableA2) {
  struct Row {
    const char* scenario;
    double ismart;
    double genetic;
  };
  constexpr int count = 30;
  Random random(5);
  for (const Row& row : {Row{"LILI", 0.990, 0.967}, Row{"ADTI", 0.713, 0.897},
                         Row{"XITD", 0.964, 0.791}, Row{"RDLD", 0.969, 0.927}}) {
    double ismart = 0;
    double genetic = 0;
    for (int replicate = 0; replicate < count; ++replicate) {
      const Instance instance = draw(5, 50, row.scenario, random);
      const double bound = *solve("lp", instance).bound;
      ismart += *solve("ismart", instance).objective / bound;
      genetic += *solve("genetic", instance).objective / bound;
    }
    EXPECT_NEAR(ismart / count, row.ismart, 0.02) << row.scenario;
    EXPECT_NEAR(genetic / count, row.genetic, 0.04) << row.scenario;
  }
}

}  // namespace
}  // namespace fairgrid::fair_allocation
