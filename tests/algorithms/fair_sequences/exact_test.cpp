#include <gmock/gmock.h>

#include "algorithms/fair_sequences/auto/copy_counts.hpp"
#include "algorithms/fair_sequences/auto/copy_search.hpp"
#include "algorithms/fair_sequences/auto/length_sweep.hpp"
#include "algorithms/fair_sequences/auto/state_graph.hpp"
#include "algorithms/fair_sequences/bounds.hpp"
#include "algorithms/fair_sequences/problem.hpp"
#include "algorithms/fair_sequences/sequence.hpp"
#include "tests/algorithms/fair_sequences/enumeration.hpp"
#include "tests/support/solve.hpp"

namespace fairgrid::fair_sequences {
namespace {

using testing::solve;

/// Fixed, unless --gtest_random_seed asks for other instances.
int test_seed() { return GTEST_FLAG_GET(random_seed); }

bool meets(const SearchResult& result, const std::vector<int>& deadlines, int max_length) {
  EXPECT_TRUE(result.decision != Decision::unfinished);
  if (result.decision != Decision::found) return false;
  EXPECT_NO_THROW(check({std::vector<Cost>(deadlines.size(), 1), max_length}, result.solution));
  EXPECT_THAT(longest_gaps(std::ssize(deadlines), result.solution),
              ::testing::Pointwise(::testing::Le(), deadlines));
  return true;
}

bool graph_meets(const std::vector<int>& deadlines, int max_length) {
  Budget budget;
  return meets(search_state_graph(deadlines, max_length, budget), deadlines, max_length);
}

/// 0 if no length will do.
int shortest_by_copy_search(const std::vector<int>& deadlines, int max_length) {
  Budget budget;
  for (const int length : open_lengths(deadlines, max_length)) {
    const auto cases = copy_counts(deadlines, length, 1'000'000);
    for (const CopyCounts& counts : cases.value()) {
      if (meets(search_copies(deadlines, counts, budget), deadlines, length)) return length;
    }
  }
  return 0;
}

/// Ascending deadlines whose shares nearly fill the sequence, with many twins.
std::vector<int> tight_deadlines(Random& random, int symbols) {
  while (true) {
    std::vector<int> deadlines;
    double density = 0;
    while (std::ssize(deadlines) < symbols) {
      const bool twin = !deadlines.empty() && random.chance(0.25);
      deadlines.push_back(twin ? deadlines.back() : random.between(2, 2 * symbols + 2));
      density += 1.0 / deadlines.back();
    }
    std::ranges::sort(deadlines);
    if (density > 0.88 && density <= 1) return deadlines;
  }
}

TEST(Auto, AgreesWithEnumeration) {
  const Problem sequences = problem();
  Random random(test_seed());
  for (int trial = 0; trial < 2000; ++trial) {
    const Instance instance = small_instance(random);
    const auto optimum = static_cast<double>(optimum_by_enumeration(instance));
    const auto solved = solve(sequences, "auto", instance, {}, trial);
    ASSERT_EQ(solved.objective, optimum) << trial;
    ASSERT_TRUE(solved.optimal) << trial;
    const auto hurried = solve(sequences, "auto", instance, {{"effort", 1 + random.below(9000)}});
    ASSERT_LE(hurried.bound.value(), optimum) << trial;
  }
}

TEST(Mip, AgreesWithEnumeration) {
  const Problem sequences = problem();
  Random random(test_seed());
  for (int trial = 0; trial < 250; ++trial) {
    const Instance instance = small_instance(random);
    const auto optimum = static_cast<double>(optimum_by_enumeration(instance));
    const auto solved = solve(sequences, "mip", instance);
    ASSERT_EQ(solved.objective, optimum) << trial;
    ASSERT_TRUE(solved.optimal) << trial;
    ASSERT_LE(solve(sequences, "mip", instance, {{"nodes", 0}}).bound.value(), optimum) << trial;
  }
}

TEST(ExactMethods, SolveTheEdgeCases) {
  const std::vector<std::pair<Instance, double>> cases{
      {figure_1, 30},       {{{7}, 1}, 7},
      {{{7}, 50}, 7},       {{{3, 3, 3, 3}, 30}, 12},
      {{{9, 2, 1}, 3}, 27}, {{{1'000'000'000, 666'666'667, 1}, 12}, 2'666'666'668}};
  for (const char* name : {"auto", "mip"}) {
    for (const auto& [instance, optimum] : cases) {
      const auto solved = solve(problem(), name, instance);
      EXPECT_EQ(solved.objective, optimum) << name;
      EXPECT_TRUE(solved.optimal) << name;
    }
  }
}

// Local search finds most optima first, which would hide an exact search that refutes too much.
TEST(ExactSearches, EachAgreesWithEnumeration) {
  Random random(test_seed());
  for (int trial = 0; trial < 1200; ++trial) {
    Instance instance = small_instance(random);
    if (instance.symbols() == 1) continue;
    std::ranges::sort(instance.priorities, std::greater{});
    const Cost optimum = optimum_by_enumeration(instance);
    for (const Cost target : {optimum, optimum - 1}) {
      const std::vector<int> deadlines = deadlines_for(instance, target);
      ASSERT_EQ(graph_meets(deadlines, instance.max_length), target == optimum) << trial;
      ASSERT_EQ(shortest_by_copy_search(deadlines, instance.max_length) > 0, target == optimum)
          << trial;
    }
  }
}

TEST(ExactSearches, AgreeOnTheShortestLengthBeyondEnumeration) {
  Random random(test_seed());
  int feasible = 0;
  for (int trial = 0; trial < 200; ++trial) {
    const std::vector<int> deadlines = tight_deadlines(random, random.between(4, 7));
    const int shortest = shortest_by_copy_search(deadlines, 44);
    ASSERT_FALSE(graph_meets(deadlines, shortest > 0 ? shortest - 1 : 44)) << trial;
    ASSERT_TRUE(shortest == 0 || graph_meets(deadlines, shortest)) << trial;
    feasible += shortest > 0 ? 1 : 0;
  }
  EXPECT_GT(feasible, 10);
  EXPECT_LT(feasible, 190);
}

TEST(StateGraph, TellsApartTwoLargeDeadlines) {
  EXPECT_TRUE(graph_meets({3, 4, 5, 20, 22, 36}, 1000));
  EXPECT_FALSE(graph_meets({3, 4, 5, 20, 22, 35}, 1000));
}

TEST(CopySearch, HandlesSequencesWiderThanOneWord) {
  // Exact periods of 2, 4, ... 64 and two lone symbols fill 128 places in only that way.
  Budget budget;
  const std::vector<int> deadlines{2, 4, 8, 16, 32, 64, 128, 128};
  const CopyCounts counts{64, 32, 16, 8, 4, 2, 1, 1};
  EXPECT_TRUE(meets(search_copies(deadlines, counts, budget), deadlines, 128));
  // Exact periods of 2 and 45 must collide.
  std::vector<int> coprime{2, 45};
  CopyCounts coprime_counts{45, 2};
  coprime.resize(45, 90);
  coprime_counts.resize(45, 1);
  EXPECT_FALSE(meets(search_copies(coprime, coprime_counts, budget), coprime, 90));
}

TEST(Auto, ProvesTheHardestClasses) {
  const Problem sequences = problem();
  Random random(7);
  for (const auto& [symbols, max_length] :
       {std::pair{5, 200}, {7, 63}, {9, 45}, {11, 55}, {13, 52}, {15, 60}, {50, 100}}) {
    for (int trial = 0; trial < 10; ++trial) {
      EXPECT_TRUE(solve(sequences, "auto", generate(symbols, max_length, random)).optimal);
    }
  }
}

TEST(LengthSweep, FindsTheBestShortSequenceAndClaimsNoBound) {
  Random random(0);
  for (int trial = 0; trial < 100; ++trial) {
    const Instance instance = small_instance(random, 6);
    Incumbent incumbent = trivial_incumbent(instance);
    const Cost no_bound = incumbent.bound();
    Budget budget;
    sweep_bounds(instance, incumbent, 1, 300'000, budget);
    sweep_lengths(instance, incumbent, 1, 300'000, budget);
    ASSERT_EQ(incumbent.value(), optimum_by_enumeration(instance)) << trial;
    ASSERT_EQ(incumbent.bound(), no_bound) << trial;
  }
}

TEST(Auto, LosesNothingToALargerMaxLength) {
  const auto cost = [](int max_length) {
    const Instance zipf{{1000, 500, 333, 250, 200, 167, 143, 125, 111, 100, 91, 83}, max_length};
    return solve(problem(), "auto", zipf, {{"effort", 30'000'000}}).objective.value();
  };
  const double within_128 = cost(128);
  for (const int max_length : {500, 20'000}) EXPECT_LE(cost(max_length), within_128) << max_length;
}

TEST(Auto, AgreesWithTheStateGraphOnLongSequences) {
  Random random(test_seed());
  for (int trial = 0; trial < 40; ++trial) {
    Instance instance = generate(random.between(3, 5), random.between(50, 300), random);
    std::ranges::sort(instance.priorities, std::greater{});
    const auto solved = solve(problem(), "auto", instance);
    ASSERT_TRUE(solved.optimal) << trial;
    const auto deadlines = deadlines_for(instance, static_cast<Cost>(*solved.objective) - 1);
    ASSERT_FALSE(graph_meets(deadlines, instance.max_length)) << trial;
  }
}

TEST(Auto, ComesCloseToItsBoundWith500Symbols) {
  Random random(8);
  const auto solved =
      solve(problem(), "auto", generate(500, 5000, random), {{"effort", 50'000'000}});
  EXPECT_LE(solved.objective.value(), 1.001 * solved.bound.value());
}

}  // namespace
}  // namespace fairgrid::fair_sequences
