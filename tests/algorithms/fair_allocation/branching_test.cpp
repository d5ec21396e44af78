#include <gtest/gtest.h>

#include "algorithms/fair_allocation/auto/covering.hpp"
#include "algorithms/fair_allocation/auto/prover.hpp"
#include "tests/algorithms/fair_allocation/enumeration.hpp"

namespace fairgrid::fair_allocation {
namespace {

/// Whole numbers, with jobs that repeat and machines that are twins.
Instance repetitive_instance(std::uint64_t seed) {
  Random random(seed);
  const int machines = 2 + random.below(3);
  const int jobs = 5 + random.below(6);
  Instance instance{std::vector<double>(machines),
                    {{std::vector<double>(jobs)}},
                    {std::vector(random.chance(0.5) ? 1 : machines, std::vector<double>(jobs))}};
  const double repeating = random.real();
  for (int job = 0; job < jobs; ++job) {
    const bool repeats = job > 0 && random.chance(repeating);
    for (auto& row : instance.workloads.rows)
      row[job] = repeats ? row[job - 1] : 1 + random.below(9);
    for (auto& row : instance.benefits.rows) row[job] = repeats ? row[job - 1] : random.below(30);
  }
  for (int machine = 0; machine < machines; ++machine) {
    const bool is_twin = machine > 0 && random.chance(0.6);
    instance.capacities[machine] =
        is_twin ? instance.capacities[machine - 1] : 6 + random.below(20);
    if (is_twin && !instance.benefits.shared()) {
      instance.benefits.rows[machine] = instance.benefits.rows[machine - 1];
    }
  }
  return instance;
}

Instance mixed_instance(std::uint64_t seed) {
  return seed % 2 == 0 ? small_instance(seed / 2) : repetitive_instance(seed);
}

/// Leaves the search to branching alone.
class NoRelaxation : public Relaxation {
 public:
  Decision examine(Node& node, Budget& /*budget*/) override {
    amounts_.assign(node.kinds().pairs(), 0);
    return Decision::found;
  }
};

void expect_exact_trees(auto make_relaxation) {
  int positive = 0;
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    const Instance instance = mixed_instance(seed);
    const double optimum = enumerate(instance);
    const Kinds kinds = kinds_of(instance).value();
    auto relaxation = make_relaxation(kinds);
    Budget budget;
    ASSERT_EQ(Tree(kinds, just_above(optimum)).advance(relaxation, budget).decision,
              Decision::refuted)
        << seed;
    if (optimum == 0) continue;
    ++positive;
    // Short turns must lose nothing.
    Tree tree(kinds, optimum * (1 - 1e-11));
    SearchResult result;
    for (std::int64_t work = 1000; result.decision == Decision::unfinished; work *= 2) {
      Budget turn(work);
      result = tree.advance(relaxation, turn);
    }
    ASSERT_EQ(result.decision, Decision::found) << seed;
    ASSERT_NEAR(check(instance, result.solution).objective, optimum, 2e-11 * optimum) << seed;
  }
  EXPECT_GT(positive, 600);
}

TEST(Tree, IsExactWithNoRelaxation) {
  expect_exact_trees([](const Kinds&) { return NoRelaxation(); });
}

TEST(Tree, IsExactOnTheAssignmentRelaxation) {
  expect_exact_trees([](const Kinds&) { return AssignmentRelaxation(); });
}

TEST(Tree, IsExactOnThePatternRelaxation) {
  expect_exact_trees([](const Kinds& kinds) { return PatternRelaxation(kinds, {}); });
}

TEST(Prover, NeedsNoLocalSearchAndNeverPassesTheOptimum) {
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    const Instance instance = mixed_instance(seed);
    const double optimum = enumerate(instance);
    const Kinds kinds = kinds_of(instance).value();
    Incumbent incumbent(instance, {});
    incumbent.offer(Solution(instance.jobs(), no_machine));
    incumbent.tighten(2 * optimum);
    Random random(seed);
    Prover prover(kinds, incumbent, random, {});
    for (std::int64_t work = 100'000; !incumbent.proven(); work *= 2) {
      Budget turn(work);
      prover.work(turn);
      ASSERT_GE(incumbent.bound() * (1 + 1e-12), optimum) << seed;
    }
    ASSERT_NEAR(incumbent.value(), optimum, score_tolerance * optimum) << seed;
  }
}

double cheapest_by_enumeration(const std::vector<PricedJob>& jobs, Units missing, Units room) {
  double cheapest = unbounded;
  for (unsigned set = 0; set < 1U << jobs.size(); ++set) {
    PricedJob sum;
    for (std::size_t index = 0; index < jobs.size(); ++index) {
      if ((set >> index & 1) == 0) continue;
      sum = {0, sum.benefit + jobs[index].benefit, sum.work + jobs[index].work,
             sum.price + jobs[index].price};
    }
    if (sum.benefit >= missing && sum.work <= room) cheapest = std::min(cheapest, sum.price);
  }
  return cheapest;
}

TEST(CoverPricing, FindsTheCheapestCover) {
  Random random(1);
  CoverPricing pricing;
  int covered = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    const Units missing = random.between(1, Units{4} << random.below(40));
    const Units room = random.between(0, Units{4} << random.below(50));
    std::vector<PricedJob> jobs;
    for (int kind = random.below(11); kind > 0; --kind) {
      const PricedJob job{kind, random.between(1, (missing + 1) / 2), random.between(0, room / 2),
                          random.chance(0.2) ? 0 : random.real()};
      jobs.push_back(!jobs.empty() && random.chance(0.3) ? jobs.back() : job);
    }
    Budget budget;
    const CheapestCover cover = pricing.solve(jobs, missing, room, budget);
    const double cheapest = cheapest_by_enumeration(jobs, missing, room);
    ASSERT_LE(cover.bound, cheapest) << trial;
    ASSERT_GE(cover.bound, cheapest - 1e-5) << trial;
    ASSERT_EQ(cover.kinds.empty(), cheapest == unbounded) << trial;
    covered += cover.kinds.empty() ? 0 : 1;
  }
  EXPECT_GT(covered, 1000);
}

TEST(Covering, BoundsEqualMachinesAndSolvesThemIfItsScheduleFits) {
  int fitted = 0;
  int trimmed = 0;
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    Instance instance = mixed_instance(seed);
    instance.workloads.rows.resize(1);
    instance.benefits.rows.resize(1);
    instance.capacities.assign(instance.machines(), instance.capacities[0] * (1 + seed % 3));
    if (some_machine_earns_nothing(instance)) continue;
    const double optimum = enumerate(instance);
    Incumbent incumbent(instance, {});
    Random random(seed);
    Budget budget;
    const bool fits = solve_as_covering(instance, incumbent, random, budget);
    ++(fits ? fitted : trimmed);
    ASSERT_GE(incumbent.bound() * (1 + 1e-12), optimum) << seed;
    ASSERT_EQ(check(instance, incumbent.solution()).objective, incumbent.value()) << seed;
    ASSERT_TRUE(!fits || incumbent.value() >= optimum * (1 - 1e-3)) << seed;
  }
  EXPECT_GT(fitted, 100);
  EXPECT_GT(trimmed, 50);
}

TEST(Auto, ProvesTheOptimumWithEqualJobsAndMachines) {
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    const Instance instance = repetitive_instance(seed);
    const Solved solved = solve("auto", instance);
    ASSERT_NEAR(*solved.objective, enumerate(instance), 1e-12) << seed;
    ASSERT_TRUE(solved.optimal) << seed;
  }
}

}  // namespace
}  // namespace fairgrid::fair_allocation
