#include "algorithms/proof/better_solution.hpp"

#include <gtest/gtest.h>

#include "algorithms/core/errors.hpp"
#include "algorithms/core/random.hpp"

namespace fairgrid::proof {
namespace {

bool exists(BetterSolution& wanted, std::size_t job) {
  if (job == wanted.columns[0].work.size())
    return std::ranges::all_of(wanted.machines, [](auto machine) { return machine.need <= 0; });
  for (BetterSolution::Machine& machine : wanted.machines) {
    const BetterSolution::Machine before = machine;
    machine.room -= wanted.columns[machine.column].work[job];
    machine.need -= wanted.columns[machine.column].gain[job];
    const bool found = machine.room >= 0 && exists(wanted, job + 1);
    machine = before;
    if (found) return true;
  }
  return false;
}

TEST(Refute, DoesNotBeginWhatTheCheckerCouldNotHold) {
  const Column column{std::vector<Amount>(100'000, 7), std::vector<Amount>(100'000)};
  BetterSolution wanted;
  for (int machine = 0; machine < 200; ++machine)
    wanted.machines.push_back({wanted.column_for(column).value(), 100});
  EXPECT_EQ(wanted.columns.size(), 1);
  EXPECT_TRUE(refute(wanted, {}));
  for (Amount room = 100; BetterSolution::Machine & machine : wanted.machines)
    machine.room = ++room;
  EXPECT_FALSE(refute(wanted, {}));
}

TEST(Refute, ProvesExactlyWhatEnumerationCannotFind) {
  Random random(4);
  int proofs = 0;
  for (int trial = 0; trial < 300; ++trial) {
    BetterSolution wanted{std::vector<Column>(2)};
    for (Column& column : wanted.columns) {
      for (int job = 0; job < 6; ++job) column.work.push_back(random.between(1, 20));
      column.gain.assign(6, 0);
    }
    const Amount room = random.between(12, 26);
    wanted.machines = {{0, room}, {0, room}, {1, room}};
    if (exists(wanted, 0)) {
      EXPECT_THROW(refute(wanted, {}), InvalidAnswer) << trial;
    } else {
      proofs += 1;
      EXPECT_TRUE(refute(wanted, {})) << trial;
    }
  }
  EXPECT_GT(proofs, 50);
  EXPECT_LT(proofs, 250);
}

}  // namespace
}  // namespace fairgrid::proof
