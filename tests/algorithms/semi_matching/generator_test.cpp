#include "algorithms/semi_matching/problem.hpp"

#include <gmock/gmock.h>

#include <algorithm>

namespace fairgrid::semi_matching {
namespace {

Instance draw(std::string_view family, int jobs, int machines = 0) {
  Random random(11);
  return generate(family, jobs, machines, 31, random);
}

TEST(SemiMatchingGenerator, GivesEveryJobAMachineAtAnySize) {
  for (const std::string& family : family_names()) {
    for (const int jobs : {1, 2, 7, 13, 100, 1001}) {
      for (const int machines : {0, 1, 2, 5, 33, 3000}) {
        EXPECT_NO_THROW(validate(draw(family, jobs, machines))) << family;
      }
    }
  }
}

TEST(SemiMatchingGenerator, HasThePapersDegreesAndTimes) {
  constexpr int jobs = 16384;
  // Zipf has 6, and one more for each job that drew none.
  for (const auto& [family, degree] : {std::pair{"fewg", 5.03},
                                       {"manyg", 5.03},
                                       {"hilo", 11.0},
                                       {"rope", 6.0},
                                       {"zipf", 6.2},
                                       {"randgen", 8.0}}) {
    const Instance instance = draw(family, jobs);
    EXPECT_NEAR(static_cast<double>(instance.edges.size()) / jobs, degree, 0.1) << family;
    EXPECT_EQ(instance.machines, std::string_view(family) == "randgen" ? 4096 : jobs);
    EXPECT_EQ(std::ranges::min(instance.cost.times), 1);
    EXPECT_EQ(std::ranges::max(instance.cost.times), 31);
  }
}

TEST(SemiMatchingGenerator, JobsDrawFromTheirOwnGroupAndItsNeighbours) {
  for (const auto& [family, groups] : {std::pair{"fewg", 32}, {"manyg", 256}}) {
    const Instance instance = draw(family, 16 * groups);
    for (int job = 0; job < instance.jobs(); ++job) {
      ASSERT_FALSE(instance.eligible(job).empty());
      for (const int machine : instance.eligible(job)) {
        ASSERT_LE((machine / 16 - job / 16 + 1 + groups) % groups, 2);
      }
    }
  }
}

TEST(SemiMatchingGenerator, HiLoAndRopeHaveTheirShapes) {
  EXPECT_TRUE(std::ranges::equal(draw("hilo", 20).eligible(12),
                                 std::vector{2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}));
  const Instance rope = draw("rope", 60);
  for (int job = 0; job < 60; ++job) {
    const int block = job / 6;
    EXPECT_EQ(std::ranges::count(rope.eligible(job), 6 * (block ^ 1) + job % 6), 1);
    for (const int machine : rope.eligible(job)) {
      EXPECT_TRUE(std::abs(machine / 6 - block) == 1 || (block == 9 && machine / 6 == 9));
    }
  }
}

TEST(SemiMatchingGenerator, ZipfDegreesFallWithRank) {
  const Instance zipf = draw("zipf", 16384);
  const auto edges_of = [&](int low, int high) {
    return static_cast<double>(std::ranges::count_if(
        zipf.edges, [&](int machine) { return machine >= low && machine < high; }));
  };
  EXPECT_NEAR(edges_of(1000, 2000) / edges_of(8000, 16000), 1, 0.06);
  EXPECT_NEAR(static_cast<double>(zipf.first_edge[2000] - zipf.first_edge[1000]) /
                  (zipf.first_edge[1000] - zipf.first_edge[500]),
              1, 0.06);
}

}  // namespace
}  // namespace fairgrid::semi_matching
