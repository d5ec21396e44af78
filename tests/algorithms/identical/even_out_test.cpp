#include "algorithms/identical/auto/even_out.hpp"

#include "algorithms/identical/auto/schedule.hpp"
#include "algorithms/identical/generator.hpp"
#include "tests/algorithms/identical/both_problems.hpp"

namespace fairgrid::identical {
namespace {

FOR_BOTH_PROBLEMS(EvenOut);

std::vector<Size> sorted_loads(const Instance& instance, SolutionView machine_of) {
  const Schedule schedule(instance, machine_of);
  std::vector<Size> loads(schedule.loads().begin(), schedule.loads().end());
  std::ranges::sort(loads);
  return loads;
}

TEST_P(EvenOut, NarrowsAnyScheduleUntilNoPairCanBeSplitBetter) {
  Random random(70);
  for (int trial = 0; trial < 300; ++trial) {
    const Instance instance = awkward_instance(random);
    Solution start(instance.jobs());
    for (int& machine : start) machine = random.below(instance.machines);
    const Solution even = even_out(sense, instance, start, {});
    ASSERT_GE(sorted_loads(instance, even).front(), sorted_loads(instance, start).front()) << trial;
    ASSERT_LE(sorted_loads(instance, even).back(), sorted_loads(instance, start).back()) << trial;
    const Schedule schedule(instance, even);
    for (int one = 0; one < instance.machines; ++one) {
      for (int other = 0; other < one; ++other) {
        Instance pair{2, {}};
        for (const int machine : {one, other}) {
          for (const int job : schedule.jobs(machine)) pair.sizes.push_back(instance.sizes[job]);
        }
        ASSERT_EQ(std::max(schedule.load(one), schedule.load(other)),
                  optimum_by_enumeration(Sense::minimise, pair))
            << trial;
      }
    }
  }
}

TEST_P(EvenOut, LevelsTheMachinesBesideAGiant) {
  const Instance instance{4, {100, 5, 5, 4, 4, 3, 3, 3}};
  const Solution start{0, 1, 1, 1, 1, 1, 1, 1};
  EXPECT_EQ(sorted_loads(instance, even_out(sense, instance, start, {})),
            (std::vector<Size>{9, 9, 9, 100}));
}

TEST_P(EvenOut, LevelsManyMachinesAndRepeats) {
  Random random(71);
  Instance instance = generate(2003, 200, 2, random);
  instance.sizes[0] = 1'000'000;
  const Solution start = *solve("lpt", instance).solution;
  const Solution even = even_out(sense, instance, start, {});
  const std::vector<Size> loads = sorted_loads(instance, even);
  EXPECT_LE(loads[198] - loads[0], 1);
  EXPECT_EQ(even_out(sense, instance, start, {}), even);
  EXPECT_EQ(even_out(sense, instance, start, testing::stopped()), start);
}

}  // namespace
}  // namespace fairgrid::identical
