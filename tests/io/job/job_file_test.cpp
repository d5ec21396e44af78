#include "io/job/job_file.hpp"

#include <gmock/gmock.h>

#include "algorithms/core/names.hpp"
#include "algorithms/problems.hpp"
#include "io/text/units.hpp"
#include "tests/support/errors.hpp"

namespace fairgrid {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

/// The instances start on line 3, and the algorithms two lines below their end.
Plan plan_from(const std::string& instances, const std::string& algorithms = "name = 'lpt'") {
  const std::string text = "problem = 'machine-covering'\n[[instances]]\n" + instances +
                           "\n[[algorithms]]\n" + algorithms;
  return read_job(decode_text("job.toml", text), built_in_problems()).plan;
}

std::string job_fault(const std::string& instances,
                      const std::string& algorithms = "name = 'lpt'") {
  return testing::error_of([&] { plan_from(instances, algorithms); });
}

const std::string cell = "n = 5\nm = 2";

TEST(JobFile, AnOwnProblemCalledBinPackingReplacesNothing) {
  const auto is_replacement = [](const Problem& problem) {
    const std::string text =
        "problem = 'bin-packing'\n[[instances]]\nn = 3\n[[algorithms]]\nname = 'auto'";
    return read_job(decode_text("job.toml", text), {problem}).plan.job().entries[0].is_replacement;
  };
  const std::vector<Problem> problems = built_in_problems();
  Problem problem = find_named(problems, "bin-packing", "problem");
  problem.algorithms = {
      {.name = "auto", .solve = [](const int&, fairgrid::Run&) { return Answer(); }}};
  EXPECT_TRUE(is_replacement(problem));
  problem.check = [](const int&, SolutionView) { return Evaluation(); };
  EXPECT_FALSE(is_replacement(problem));
}

TEST(JobFile, FaultsGiveTheLineAndTheNearestName) {
  EXPECT_THAT(job_fault("n = 5\nm = = 2"), HasSubstr("job.toml:4: invalid TOML"));
  EXPECT_THAT(job_fault(cell + "\ncuont = 2"),
              HasSubstr(":5: unknown key 'cuont'; did you mean 'count'"));
  EXPECT_THAT(job_fault(cell + "\nclass = [1,\n6]"),
              HasSubstr(":6: class must be a whole number from 1 to 5"));
  EXPECT_THAT(job_fault("n = []\nm = 2"), HasSubstr(":3: the axis n is empty"));
  EXPECT_THAT(job_fault("n = 5"), HasSubstr(":2: m is missing"));
  EXPECT_THAT(job_fault("n = [5, 6]\nm = 2\ncount = 60000000"),
              HasSubstr("limit of 100,000,000 runs"));
  EXPECT_THAT(job_fault("files = ['nothing/*.csv']"), HasSubstr(":3: no file matches"));
  EXPECT_THAT(job_fault(cell, "name = 'multfit'"),
              HasSubstr(":6: unknown algorithm 'multfit'; did you mean 'multifit'"));
  EXPECT_THAT(job_fault(cell, "name = 'lpt'\n[[algorithms]]\nname = 'multifit'\nlabel = 'lpt'"),
              HasSubstr(":9: duplicate label"));
  EXPECT_THAT(job_fault(cell, "label = 'x'\ncommand = 'a b'"),
              HasSubstr(":7: command must be a list"));
  EXPECT_THAT(job_fault(cell, "name = 'lpt'\n[limits]\ntime = 'long'"),
              HasSubstr(":8: 'long' is not"));
}

TEST(JobFile, DeepNestingIsRefused) {
  std::string key;
  for (int part = 0; part < 100'000; ++part) key += "\",\".";
  EXPECT_THAT(job_fault(key + "a = 1"), HasSubstr("nested deeper"));
  EXPECT_THAT(job_fault("n = " + std::string(100'000, '[')), HasSubstr("nested deeper"));
}

TEST(JobFile, LabelsShowWhatWasGiven) {
  EXPECT_THAT(plan_from(cell, "name = 'probabilistic'\nk = [2, 3]").job().labels(),
              ElementsAre("probabilistic(k=2)", "probabilistic(k=3)"));
  EXPECT_THAT(plan_from(cell, "name = 'probabilistic'\nlabel = 'P{k}'\nk = 2\nrestarts = [5, 6]")
                  .job()
                  .labels(),
              ElementsAre("P2(restarts=5)", "P2(restarts=6)"));
  EXPECT_THAT(plan_from(cell, "label = 'x'\ncommand = ['x', '-a{alpha}']\nalpha = 0.5")
                  .job()
                  .entries[0]
                  .command,
              ElementsAre("x", "-a0.5"));
}

TEST(Plan, KeysFollowFromContentAlone) {
  const Key key = plan_from(cell).run_key({});
  EXPECT_EQ(plan_from("m = [3, 2]\nn = 5\nclass = 1\ncount = 9",
                      "name = 'multifit'\n[[algorithms]]\nname = 'lpt'\nlabel = 'x'")
                .run_key({1, 0, 1}),
            key);
  EXPECT_NE(plan_from("n = 2\nm = 5").run_key({}), key);

  Job revised = job_from_json(job_to_json(plan_from(cell).job()));
  EXPECT_EQ(Plan(revised).run_key({}), key);
  ++revised.generator_revision;
  EXPECT_NE(Plan(revised).run_key({}), key);
  --revised.generator_revision;
  ++revised.entries[0].revision;
  EXPECT_NE(Plan(revised).run_key({}), key);
}

TEST(Plan, OverlappingBlocksGiveEachRunOnce) {
  EXPECT_EQ(
      plan_from("n = [5, 6]\nm = 2\ncount = 3\n[[instances]]\n" + cell + "\ncount = 5").runs(), 8);
}

TEST(Units, AreReadAsPeopleWriteThem) {
  EXPECT_EQ(parse_duration("500ms"), 0.5);
  EXPECT_EQ(parse_duration("1h 30m"), 5400);
  EXPECT_EQ(parse_duration("01:30:00"), 5400);
  EXPECT_EQ(parse_byte_count("1.5 GiB"), 3 << 29);
  for (const char* bad : {"", "-1s", "0", "nan", "3 weeks"})
    EXPECT_THROW(parse_duration(bad), InputError);
}

}  // namespace
}  // namespace fairgrid
