#include <gtest/gtest.h>

#include "algorithms/fair_sequences/problem.hpp"
#include "algorithms/fair_sequences/sequence.hpp"
#include "tests/support/solve.hpp"

namespace fairgrid::fair_sequences {
namespace {

TEST(ExactShares, AutoMeetsEnumeration) {
  Random random(28);
  for (int trial = 0; trial < 150; ++trial) {
    Instance instance{std::vector<Cost>(1 + random.below(4)), 12, true};
    for (Cost& priority : instance.priorities) priority = 10 * random.between(1, 4);
    const auto period = static_cast<int>(share_period(instance));
    if (period > 11) continue;
    instance.max_length = random.between(period, 11);
    Cost best = INT64_MAX;
    for (int periods = 1; periods * period <= instance.max_length; ++periods) {
      Solution sequence;
      for (int symbol = 0; symbol < instance.symbols(); ++symbol)
        sequence.insert(sequence.end(), exact_copies(instance, periods)[symbol], symbol);
      do {
        best = std::min(best, cost_of(instance, sequence));
      } while (std::next_permutation(sequence.begin() + 1, sequence.end()));
    }
    const SolveResult result = testing::solve(problem(), "auto", instance);
    EXPECT_TRUE(result.optimal) << trial;
    EXPECT_EQ(result.objective, best) << trial;
  }
}

TEST(ExactShares, TheCheckCountsThePlacesAndOtherAlgorithmsSkip) {
  const Instance instance{{2, 1}, 6, true};
  EXPECT_EQ(check(instance, Solution{0, 0, 1}).objective, 4);
  EXPECT_THROW(check(instance, Solution{0, 1}), InvalidAnswer);
  EXPECT_EQ(testing::solve(problem(), "mip", instance).conclusion, Conclusion::skipped);
}

}  // namespace
}  // namespace fairgrid::fair_sequences
