#include <gmock/gmock.h>

#include "algorithms/linear/linear_model.hpp"
#include "algorithms/unrelated_machines/paper/projection.hpp"
#include "algorithms/unrelated_machines/problem.hpp"
#include "tests/algorithms/unrelated_machines/enumeration.hpp"
#include "tests/support/solve.hpp"

namespace fairgrid::unrelated_machines {
namespace {

double linear_bound(const Instance& instance) {
  LinearModel model;
  const int makespan = model.add_variable({.cost = 1});
  std::vector<LinearModel::Constraint> loads(instance.machines, {{{makespan, -1}}, -unbounded, 0});
  for (int job = 0; job < instance.jobs(); ++job) {
    LinearModel::Constraint once{.lowest = 1, .highest = 1};
    for (int machine = 0; machine < instance.machines; ++machine) {
      if (!instance.allows(job, machine)) continue;
      const int share = model.add_variable({});
      once.terms.push_back({share, 1});
      loads[machine].terms.push_back({share, static_cast<double>(instance.time(job, machine))});
    }
    model.add_constraint(once);
  }
  for (const auto& load : loads) model.add_constraint(load);
  LinearProgram program(model);
  EXPECT_EQ(program.solve(), SolveStatus::optimal);
  return program.objective();
}

/// The algorithm's own bound, before the problem's cheap one is added.
double subgradient_bound(const Instance& instance, const Settings& settings = {}) {
  const Algorithm algorithm = subgradient();
  Run run{resolve(algorithm.parameters, settings), Random(1), {}};
  return algorithm.solve(instance, run).bound.value();
}

TEST(Projection, MeetsTheOptimalityConditions) {
  Random random(1);
  std::vector<double> scratch;
  for (int trial = 0; trial < 1000; ++trial) {
    std::vector<double> given(1 + random.below(8));
    for (double& coordinate : given) coordinate = random.real(-1, 2);
    std::vector<double> point = given;
    project_onto_simplex(point, scratch);
    const double shift = std::ranges::max(given) - std::ranges::max(point);
    double sum = 0;
    for (std::size_t index = 0; index < point.size(); ++index) {
      ASSERT_NEAR(point[index], std::max(0.0, given[index] - shift), 1e-12);
      sum += point[index];
    }
    ASSERT_NEAR(sum, 1, 1e-12);
  }
}

TEST(Subgradient, ComesCloseToTheLinearBoundFromBelow) {
  Random random(2);
  for (int trial = 0; trial < 200; ++trial) {
    const auto kind = static_cast<Machines>(trial % 4);
    Instance instance =
        random_instance(20 + random.below(21), 1 + random.below(5), kind, 100, 1000, random);
    if (trial % 8 == 0) forbid_some(instance, random);
    const double linear = linear_bound(instance);
    const double bound = subgradient_bound(instance);
    ASSERT_LE(bound, std::ceil(linear + 1e-6)) << "trial " << trial;
    ASSERT_GE(bound, 0.98 * linear) << "trial " << trial;
  }
}

TEST(Subgradient, EnclosesTheOptimum) {
  Random random(3);
  for (int trial = 0; trial < 2000; ++trial) {
    const Instance instance = small_instance(random);
    ASSERT_LE(subgradient_bound(instance), optimum_by_enumeration(instance)) << "trial " << trial;
  }
}

TEST(LagrangianSearch, ProvesTheOptimum) {
  const Problem unrelated = problem();
  Random random(4);
  for (int trial = 0; trial < 600; ++trial) {
    const Instance instance = small_instance(random, 8);
    const auto solved = testing::solve(unrelated, "lagrangian-search", instance);
    ASSERT_EQ(solved.objective, optimum_by_enumeration(instance)) << "trial " << trial;
    ASSERT_TRUE(solved.optimal) << "trial " << trial;
  }
}

TEST(LagrangianSearch, KeepsItsBoundValidUnderAToleranceOrANodeLimit) {
  const Problem unrelated = problem();
  Random random(5);
  for (int trial = 0; trial < 600; ++trial) {
    const Instance instance = small_instance(random, 8);
    const auto optimum = static_cast<double>(optimum_by_enumeration(instance));
    const auto loose =
        testing::solve(unrelated, "lagrangian-search", instance, {{"tolerance", 10.0}});
    ASSERT_LE(loose.bound.value(), optimum) << "trial " << trial;
    ASSERT_LE(loose.objective.value(), 1.1 * loose.bound.value()) << "trial " << trial;
    const auto cut =
        testing::solve(unrelated, "lagrangian-search", instance, {{"nodes", 1 + trial % 20}});
    ASSERT_LE(cut.bound.value(), optimum) << "trial " << trial;
  }
}

TEST(LagrangianSearch, CountsNodesAndStepsAndSavesThemWithATolerance) {
  Random random(6);
  const Instance instance = generate(30, 4, "u100-1000", random);
  const auto metrics = [&](const char* name, const Settings& settings) {
    return testing::solve(problem(), name, instance, settings).metrics;
  };
  using ::testing::ElementsAre;
  EXPECT_THAT(metrics("subgradient", {}),
              ElementsAre(Measurement{"nodes", 1}, Measurement{"steps", 150}));
  EXPECT_THAT(metrics("lagrangian-search", {{"nodes", 2}}),
              ElementsAre(Measurement{"nodes", 2}, Measurement{"steps", 165}));
  EXPECT_LT(metrics("lagrangian-search", {{"tolerance", 5.0}})[0].value,
            metrics("lagrangian-search", {})[0].value);
}

}  // namespace

}  // namespace fairgrid::unrelated_machines
