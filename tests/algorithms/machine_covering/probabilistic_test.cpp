#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <cmath>

#include "algorithms/identical/generator.hpp"
#include "algorithms/identical/problem.hpp"
#include "algorithms/machine_covering/paper/restarts.hpp"
#include "algorithms/machine_covering/problem.hpp"
#include "tests/support/solve.hpp"

namespace fairgrid::machine_covering {
namespace {

/// The largest size lies at or around the limit of some lane width.
Instance instance_near_a_lane_limit(Random& random) {
  const std::vector<Size> limits{1, 600, 8191, 8192, 32767, 536870911, 536870912, Size{1} << 45};
  const Size largest = limits[random.below(limits.size())];
  const Size smallest = random.chance(0.5) ? 0 : largest - largest / 50;
  Instance instance{1 + random.below(random.chance(0.5) ? 4 : 40), {largest}};
  for (int more = random.below(120); more > 0; --more) {
    instance.sizes.push_back(random.between(smallest, largest));
  }
  return instance;
}

TEST(Probabilistic, EveryInstructionSetGivesThePlainResult) {
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    Random random(2);
    for (int trial = 0; trial < 1000; ++trial) {
      const Instance instance = instance_near_a_lane_limit(random);
      const SortedJobs sorted(instance);
      Restarts restarts{sorted, 2 + random.below(8), random.between(1, 70), random.bits(),
                        INT64_MAX};
      const BestRestart best = best_restart_plainly(restarts);
      ASSERT_EQ(best_restart_in_lanes(restarts), best) << hwy::TargetName(target) << " " << trial;
      ASSERT_EQ(best.done, restarts.count);
      ASSERT_EQ(
          check(Sense::maximise, instance, sorted.by_job(replay_restart(restarts, best.number)))
              .objective,
          best.smallest_load);

      restarts.enough = best.smallest_load;
      ASSERT_EQ(best_restart_in_lanes(restarts),
                (BestRestart{best.smallest_load, best.number, best.number + 1}));
    }
  }
  hwy::SetSupportedTargetsForTest(0);
}

TEST(Probabilistic, DoesEveryRestartUnlessItMeetsTheBound) {
  const Instance easy{2, {5, 5, 5, 5}};
  const auto restarts_done = [](const Instance& instance, const Settings& settings) {
    return testing::solve(problem(), "probabilistic", instance, settings).metrics.at(0).value;
  };
  EXPECT_EQ(restarts_done(easy, {}), 1);
  EXPECT_EQ(restarts_done(easy, {{"stop_at_bound", false}}), 5 * 1500);
  EXPECT_EQ(restarts_done(Instance{2, {18, 12, 22, 22}}, {{"k", 3}, {"restarts", 77}}), 2 * 77);
}

TEST(Probabilistic, NeighbouringRestartsDrawIndependently) {
  std::array<int, 6 * 6 * 6> seen{};
  for (int restart = 0; restart < 216'000; ++restart) {
    RestartStream stream(5, restart);
    const int first = stream.below(6);
    ++seen[36 * first + 6 * stream.below(6) + RestartStream(5, restart + 1).below(6)];
  }
  for (const int count : seen) EXPECT_NEAR(count, 1000, 150);
}

TEST(Generator, DrawsEachClassWithItsMeanAndDeviation) {
  const std::vector<std::pair<double, double>> expected{
      {65, 20.5}, {175, 72.5}, {350, 86.9}, {150.2, 49.7}, {500, 25}};
  Random random(3);
  for (int size_class = 1; size_class <= 5; ++size_class) {
    const auto [mean, deviation] = expected[size_class - 1];
    const Instance instance = generate(50'000, 2, size_class, random);
    double offset = 0;
    double square = 0;
    for (const Size size : instance.sizes) {
      offset += (size - mean) / 50'000;
      square += (size - mean) * (size - mean) / 50'000;
    }
    EXPECT_NEAR(offset, 0, deviation / 50);
    EXPECT_NEAR(std::sqrt(square), deviation, deviation / 50);
    EXPECT_GE(std::ranges::min(instance.sizes), 1);
  }
}

}  // namespace
}  // namespace fairgrid::machine_covering
