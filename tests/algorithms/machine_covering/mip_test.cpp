#include <gtest/gtest.h>

#include "algorithms/machine_covering/problem.hpp"
#include "tests/algorithms/machine_covering/enumeration.hpp"
#include "tests/support/solve.hpp"

namespace fairgrid::machine_covering {
namespace {

using testing::solve;

TEST(Mip, ProvesSmallSizesAndStaysValidOnLargeOnes) {
  Random random(58);
  for (int trial = 0; trial < 120; ++trial) {
    Instance instance = awkward_instance(random);
    instance.machines = std::min(instance.machines, 3);
    const Size optimum = optimum_by_enumeration(instance);
    const auto solved = solve(problem(), "mip", instance);
    ASSERT_GE(solved.bound, optimum) << trial;
    ASSERT_TRUE(solved.optimal || optimum > 100'000) << trial;
  }
}

TEST(Mip, ClaimsNothingThatRoundingCouldExplain) {
  Random random(59);
  for (int trial = 0; trial < 64; ++trial) {
    Instance instance{2 + trial % 2, std::vector<Size>(7)};
    const Size step = Size{1} << (10 + trial / 2);
    for (Size& size : instance.sizes) size = step * random.between(1, 4) + random.below(8);
    ASSERT_GE(solve(problem(), "mip", instance).bound, optimum_by_enumeration(instance)) << trial;
  }
}

}  // namespace
}  // namespace fairgrid::machine_covering
