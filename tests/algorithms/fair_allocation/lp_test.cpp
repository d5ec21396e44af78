#include <gtest/gtest.h>

#include "algorithms/fair_allocation/lp/product_form.hpp"
#include "tests/algorithms/fair_allocation/enumeration.hpp"
#include "tests/algorithms/fair_allocation/full_model.hpp"

namespace fairgrid::fair_allocation {
namespace {

void expect_clp_values(const Instance& instance) {
  const Solved relaxed = solve("lp", instance);
  const double score = full_lp_value(instance, Goal::fairness);
  const double benefit = full_lp_value(instance, Goal::efficiency);
  EXPECT_FALSE(relaxed.solution);
  EXPECT_NEAR(*relaxed.bound, score, 1e-7 * score + 1e-10);
  EXPECT_NEAR(relaxed.metrics.back().value, benefit, 1e-7 * benefit + 1e-10);
}

TEST(Lp, EqualsTheFullModelInEveryScenario) {
  Random random(1);
  for (const std::string& scenario : scenarios("LXARP")) {
    for (int replicate = 0; replicate < 4; ++replicate) {
      SCOPED_TRACE(scenario);
      const int machines = 2 + random.below(8);
      const Instance instance = draw(machines, 2 + random.below(70), scenario, random);
      EXPECT_EQ(ProductForm(instance).exact(), scenario[0] != 'P');
      expect_clp_values(instance);
    }
  }
}

TEST(Lp, HasAClosedFormForMachinesOfDifferentSpeeds) {
  Random random(2);
  for (const std::string& scenario : scenarios()) {
    SCOPED_TRACE(scenario);
    Instance instance = draw(6, 40, scenario, random);
    instance.workloads.rows.assign(6, std::vector(instance.workloads.on(0)));
    for (auto& row : instance.workloads.rows) {
      const double speed = random.real(0.5, 2);
      for (double& workload : row) workload /= speed;
    }
    EXPECT_TRUE(ProductForm(instance).exact());
    expect_clp_values(instance);
  }
}

TEST(Lp, EqualsTheFullModelWithTiesZerosAndWorkloadsByMachine) {
  for (std::uint64_t seed = 0; seed < 1500; ++seed) {
    SCOPED_TRACE(seed);
    if (seed % 5 <= 2) expect_clp_values(small_instance(seed, 25));
  }
}

TEST(Lp, BoundsTheOptimumAndEveryTotalBenefit) {
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    const Instance instance = small_instance(seed);
    const Solved relaxed = solve("lp", instance);
    ASSERT_GE(*relaxed.bound * (1 + 1e-12), enumerate(instance)) << seed;
    const Solved solved = solve("auto", instance, {{"effort", 500'000}});
    ASSERT_GE(relaxed.metrics.back().value * (1 + 1e-12), solved.metrics.back().value) << seed;
  }
}

}  // namespace
}  // namespace fairgrid::fair_allocation
