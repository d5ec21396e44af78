#include "io/results/journal.hpp"

#include <gtest/gtest.h>

#include "io/results/outcome_store.hpp"
#include "tests/support/scratch_folder.hpp"

namespace fairgrid {
namespace {

Outcome numbered_outcome(int number) {
  return {.run = hash_of(std::to_string(number)),
          .objective = 1.0 * number,
          .metrics = {{"nodes", 2}},
          .solution = Solution(number % 9000, number)};
}

std::string journal_of_three_blocks() {
  const testing::ScratchFolder folder;
  JournalWriter writer("journal", {.problem = "some"}, {.id = "launch"});
  for (int number = 1; number <= 3; ++number) {
    std::string record;
    append_record(record, numbered_outcome(number));
    writer.append(record);
  }
  return testing::bytes_of("journal");
}

JournalSummary read_checking_each_row(const std::string& bytes) {
  std::istringstream stream(bytes);
  std::int64_t checked = 0;
  JournalSummary summary = read_journal(stream, [&](const Outcome& outcome) {
    ++checked;
    EXPECT_EQ(outcome.solution, numbered_outcome(static_cast<int>(outcome.objective)).solution);
  });
  EXPECT_EQ(checked, summary.rows);
  return summary;
}

TEST(Journal, ACutAnywhereKeepsTheBlocksBeforeIt) {
  const std::string whole = journal_of_three_blocks();
  std::int64_t rows = 0;
  for (std::size_t length = 0; length <= whole.size(); ++length) {
    const JournalSummary summary = read_checking_each_row(whole.substr(0, length));
    ASSERT_EQ(summary.rows, rows + (summary.torn_bytes == 0 && summary.rows > 0 ? 1 : 0));
    ASSERT_EQ(summary.damaged_bytes, 0);
    rows = summary.rows;
  }
  EXPECT_EQ(rows, 3);
}

TEST(Journal, DamageAnywhereCostsOneBlock) {
  const std::string whole = journal_of_three_blocks();
  for (std::size_t at = 0; at < whole.size(); ++at) {
    std::string damaged = whole;
    damaged[at] ^= 0x40;
    const JournalSummary summary = read_checking_each_row(damaged);
    ASSERT_EQ(summary.rows + (summary.job ? 1 : 0), 3) << at;
    ASSERT_GT(summary.damaged_bytes + summary.torn_bytes, 0) << at;
  }
}

TEST(OutcomeStore, GivesBackWhatItSpilledInAnyOrder) {
  const testing::ScratchFolder folder;
  OutcomeStore store(".", 50'000);
  std::vector<int> numbers;
  for (int number = 0; number < 20'000; number += 37)
    store.put(numbered_outcome(numbers.emplace_back(number)));
  Random(1).shuffle(numbers);
  Outcome outcome;
  for (const int number : numbers) {
    const Outcome expected = numbered_outcome(number);
    ASSERT_TRUE(store.take(expected.run, outcome));
    ASSERT_EQ(outcome.solution, expected.solution);
    ASSERT_FALSE(store.take(expected.run, outcome));
  }
  EXPECT_EQ(store.untaken(), 0);
}

}  // namespace
}  // namespace fairgrid
