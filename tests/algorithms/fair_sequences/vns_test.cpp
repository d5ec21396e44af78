#include <gmock/gmock.h>

#include <cmath>

#include "algorithms/fair_sequences/paper/moves.hpp"
#include "algorithms/fair_sequences/paper/steps.hpp"
#include "algorithms/fair_sequences/problem.hpp"
#include "algorithms/fair_sequences/sequence.hpp"
#include "tests/algorithms/fair_sequences/enumeration.hpp"
#include "tests/support/solve.hpp"

namespace fairgrid::fair_sequences {
namespace {

using Rows = std::vector<std::vector<int>>;

const std::vector<Cost> worked_priorities{10, 8, 6, 3};
const Solution figure_2{0, 1, 0, 2, 3, 1, 0, 3, 1, 0, 2, 1, 3};

/// The rows of Figures 2 and 3, with places from 1: d, then Γ+ and Γ- for each symbol.
Rows printed(const Tables& tables) {
  Rows rows(1 + 2 * tables.symbols());
  for (int place = 0; place < tables.length(); ++place) {
    rows[0].push_back(tables.gap(place));
    for (int symbol = 0; symbol < tables.symbols(); ++symbol) {
      rows[1 + symbol].push_back(tables.next(symbol, place) + 1);
      rows[1 + tables.symbols() + symbol].push_back(tables.previous(symbol, place) + 1);
    }
  }
  return rows;
}

int steps_to(const Solution& sequence, int symbol, int place, int direction) {
  const int length = std::ssize(sequence);
  int steps = 1;
  while (sequence[(place + length + direction * steps) % length] != symbol) ++steps;
  return steps;
}

Rows recomputed(const Solution& sequence, int symbols) {
  const int length = std::ssize(sequence);
  Rows rows(1 + 2 * symbols);
  for (int place = 0; place < length; ++place) {
    rows[0].push_back(steps_to(sequence, sequence[place], place, +1));
    for (int symbol = 0; symbol < symbols; ++symbol) {
      rows[1 + symbol].push_back((place + steps_to(sequence, symbol, place, +1)) % length + 1);
      rows[1 + symbols + symbol].push_back(
          (place + length - steps_to(sequence, symbol, place, -1)) % length + 1);
    }
  }
  return rows;
}

double variability(const Solution& sequence) {
  double sum = 0;
  for (int place = 0; place < std::ssize(sequence); ++place) {
    const double ideal = 1.0 * std::ssize(sequence) / std::ranges::count(sequence, sequence[place]);
    sum += std::abs(ideal - steps_to(sequence, sequence[place], place, +1));
  }
  return sum;
}

Cost checked_cost(std::span<const Cost> priorities, const Solution& sequence) {
  const Instance instance{{priorities.begin(), priorities.end()}, longest_sequence};
  return check(instance, sequence).objective;
}

Tables random_tables(std::vector<Cost>& priorities, Random& random) {
  priorities.resize(random.between(2, 6));
  for (Cost& priority : priorities) priority = random.between(1, 4);
  Solution sequence = trivial_sequence(std::ssize(priorities));
  for (auto extra = random.between(1, 12); extra > 0; --extra) {
    sequence.push_back(random.below(priorities.size()));
  }
  random.shuffle(sequence);
  return {priorities, sequence};
}

TEST(Tables, MatchFigures2And3) {
  Tables tables(worked_priorities, figure_2);
  Rows rows{
      {2, 4, 4, 7, 3, 3, 3, 5, 3, 4, 6, 3, 5},      {3, 3, 7, 7, 7, 7, 10, 10, 10, 1, 1, 1, 1},
      {2, 6, 6, 6, 6, 9, 9, 9, 12, 12, 12, 2, 2},   {4, 4, 4, 11, 11, 11, 11, 11, 11, 11, 4, 4, 4},
      {5, 5, 5, 5, 8, 8, 8, 13, 13, 13, 13, 13, 5}, {10, 1, 1, 3, 3, 3, 3, 7, 7, 7, 10, 10, 10},
      {12, 12, 2, 2, 2, 2, 6, 6, 6, 9, 9, 9, 12},   {11, 11, 11, 11, 4, 4, 4, 4, 4, 4, 4, 11, 11},
      {13, 13, 13, 13, 13, 5, 5, 5, 8, 8, 8, 8, 8}};
  EXPECT_EQ(printed(tables), rows);

  tables.flip(7, 2);
  rows[0] = {2, 4, 4, 4, 8, 3, 3, 3, 3, 4, 6, 3, 5};
  rows[3] = {4, 4, 4, 8, 8, 8, 8, 11, 11, 11, 4, 4, 4};
  rows[4] = {5, 5, 5, 5, 13, 13, 13, 13, 13, 13, 13, 13, 5};
  rows[7] = {11, 11, 11, 11, 4, 4, 4, 4, 8, 8, 8, 11, 11};
  // Figure 3 ends this row with an 8, where D no longer stands.
  rows[8] = {13, 13, 13, 13, 13, 5, 5, 5, 5, 5, 5, 5, 5};
  EXPECT_EQ(printed(tables), rows);
}

TEST(Moves, WorkedFlipTakes42To40) {
  Tables tables(worked_priorities, figure_2);
  const Effect effect = flip_effect(tables, 7, 2);
  EXPECT_EQ(effect.before, 42);
  EXPECT_EQ(effect.after, 9 + 15);
  tables.flip(7, 2);
  EXPECT_EQ(tables.cost(), 40);
}

TEST(Moves, WorkedShiftMovesTheLongGapButKeeps42) {
  Tables tables(worked_priorities, figure_2);
  const Effect effect = shift_effect(tables, 3);
  EXPECT_EQ(effect.before, 42);
  // The paper has 36 and 40, but C's other gap grows from 6 to 7, and 7 * 6 is 42 again.
  EXPECT_EQ(effect.after, 42);
  tables.shift_one(3);
  EXPECT_EQ(tables.gap(4), 6);
  EXPECT_EQ(tables.gap(10), 7);
  EXPECT_EQ(tables.cost(), 42);
}

TEST(Moves, AgreeWithRecomputation) {
  Random random(3);
  std::vector<Cost> priorities;
  int made = 0;
  for (int trial = 0; trial < 300; ++trial) {
    Tables tables = random_tables(priorities, random);
    for (int move = 0; move < 100; ++move) {
      const Tables old = tables;
      const int place = random.below(tables.length());
      const bool flips = random.chance(0.5);
      const int symbol = flips ? random.below(old.symbols()) : old.symbol_at(old.after(place));
      if (symbol == old.symbol_at(place) || (flips && old.copies(old.symbol_at(place)) == 1)) {
        continue;
      }
      ++made;
      flips ? tables.flip(place, symbol) : tables.shift_one(place);
      const Effect effect = flips ? flip_effect(old, place, symbol) : shift_effect(old, place);

      ASSERT_EQ(printed(tables), recomputed(tables.sequence(), tables.symbols()));
      ASSERT_EQ(tables.cost(), checked_cost(priorities, tables.sequence()));
      ASSERT_EQ(tables.dominant_intervals(),
                Tables(priorities, tables.sequence()).dominant_intervals());
      ASSERT_TRUE(tables.cost() >= old.cost() || effect.before == old.cost());
      ASSERT_LE(effect.after, tables.cost());
      ASSERT_EQ(std::max(effect.after, old.cost()), std::max(tables.cost(), old.cost()));
      ASSERT_NEAR(flips ? flip_variability(old, place, symbol) : shift_variability(old, place),
                  variability(tables.sequence()) - variability(old.sequence()), 1e-9);
    }
  }
  EXPECT_GT(made, 5000);
}

TEST(Descent, LeavesNoMoveThatLowersTheCost) {
  Random random(4);
  std::vector<Cost> priorities;
  for (int trial = 0; trial < 500; ++trial) {
    Tables tables = random_tables(priorities, random);
    shake(tables, 3, random);
    const Cost shaken = checked_cost(priorities, tables.sequence());
    descend(tables, {});
    ASSERT_LE(tables.cost(), shaken);
    for (int place = 0; place < tables.length(); ++place) {
      Solution moved = tables.sequence();
      std::swap(moved[place], moved[tables.after(place)]);
      ASSERT_GE(checked_cost(priorities, moved), tables.cost());
      if (tables.copies(tables.symbol_at(place)) == 1) continue;
      moved = tables.sequence();
      for (moved[place] = 0; moved[place] < tables.symbols(); ++moved[place]) {
        ASSERT_GE(checked_cost(priorities, moved), tables.cost());
      }
    }
  }
}

TEST(Descent, EvensOutGapsAtEqualCost) {
  // The first two symbols cannot both have a second copy, so one of them costs 60.
  const std::vector<Cost> priorities{10, 10, 1, 1, 1};
  Tables tables(priorities, {0, 1, 1, 2, 3, 4});
  descend(tables, {});
  EXPECT_EQ(tables.cost(), 60);
  EXPECT_EQ(variability(tables.sequence()), 0);
}

TEST(IncreaseSequence, TakesTheBestInsertionIntoADominantInterval) {
  Random random(5);
  std::vector<Cost> priorities;
  for (int trial = 0; trial < 500; ++trial) {
    const Tables tables = random_tables(priorities, random);
    Cost best = no_sequence;
    for (int start = 0; start < tables.length(); ++start) {
      for (int step = 1; tables.is_dominant(start) && step <= tables.gap(start); ++step) {
        Solution longer = tables.sequence();
        longer.insert(longer.begin() + (start + step) % tables.length(), tables.symbol_at(start));
        best = std::min(best, checked_cost(priorities, longer));
      }
    }
    ASSERT_EQ(checked_cost(priorities, increase_sequence(tables, {})), best) << trial;
  }
}

TEST(Iterative, EnclosesTheOptimumAndNearlyAlwaysFindsIt) {
  const Problem sequences = problem();
  for (const char* name : {"iterative", "iterative-2"}) {
    Random random(6);
    int misses = 0;
    for (int trial = 0; trial < 200; ++trial) {
      const Instance instance = small_instance(random, 6);
      const auto optimum = static_cast<double>(optimum_by_enumeration(instance));
      const auto solved = testing::solve(sequences, name, instance, {{"iterations", 20}});
      ASSERT_LE(solved.bound.value(), optimum) << name << " in trial " << trial;
      if (solved.objective.value() > optimum) ++misses;
    }
    EXPECT_LE(misses, 2) << name;
  }
}

TEST(Iterative, SearchesNoLengthThatIsCut) {
  const auto solved = testing::solve(problem(), "iterative", Instance{{5, 5, 5, 5}, 1000});
  EXPECT_TRUE(solved.optimal);
  EXPECT_THAT(solved.metrics, ::testing::Contains(Measurement{"descents", 0}));
}

}  // namespace
}  // namespace fairgrid::fair_sequences
