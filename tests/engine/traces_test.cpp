#include "tests/engine/program_test.hpp"

namespace fairgrid {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;

class Traces : public ProgramTest {
 protected:
  /// On the sizes 1, 2, 4 and 9, it prints answers of 1, 3 and 7, and a wrong one among them.
  static void write_solver(const std::string& top, const std::string& ending = "") {
    write_file("sizes.txt", "9 2 1 4");
    write_file("solver.sh", R"sh(echo '{"solution": [0,0,1,0], "objective": 99}'; sleep 0.2
echo '{"solution": [0,1,1,0]}'; echo '{"solution": [0,1,1,0]}'; echo '{"solution": [7]}'
echo '{"bound": 7}'; sleep 0.2; echo '{"solution": [0,1,1,1]}'
)sh" + ending);
    write_file("job.toml", top + "\n[[algorithms]]\nlabel = 'a'\ncommand = ['sh', 'solver.sh']");
  }

  static std::vector<double> objectives_of(const Outcome& row) {
    std::vector<double> objectives;
    objectives.reserve(row.trace.size());
    for (const TracePoint& point : row.trace) objectives.push_back(point.objective);
    return objectives;
  }

  const std::string covering =
      "problem = 'machine-covering'\n[[instances]]\nfiles = ['sizes.txt']\nmachines = 2";
};

TEST_F(Traces, ACommandsAnswersAreTimedAndChecked) {
  write_solver(covering);
  ASSERT_THAT(shell("fairgrid run job.toml"), ends(0));
  const Outcome row = outcomes().at(0);
  ASSERT_THAT(objectives_of(row), ElementsAre(1, 3, 7));
  EXPECT_EQ(row.trace[0].bound, 7);
  EXPECT_GE(row.trace[1].seconds, 0.2);
  EXPECT_GE(row.trace[2].seconds, 0.4);
  EXPECT_LE(row.trace[2].seconds, row.wall_seconds);
}

TEST_F(Traces, AJobsOwnCheckJudgesThemToo) {
  write_file("check.sh",
             R"sh(grep -q 7 "$1" && exit 1; echo "{\"objective\": $(tr -cd 1 <"$1" | wc -c)}")sh");
  write_solver(
      "[problem]\nname = 'ones'\nsense = 'max'\ncheck = ['sh', 'check.sh', "
      "'{solution}']\n[[instances]]\nfiles = ['sizes.txt']");
  ASSERT_THAT(shell("fairgrid run job.toml"), ends(0));
  EXPECT_THAT(objectives_of(outcomes().at(0)), ElementsAre(1, 2, 2, 3));
}

TEST_F(Traces, OutliveACrashAKillAResumeAndAMerge) {
  write_solver(covering +
                   "\n[limits]\ntime = '2s'\n[[algorithms]]\nname = 'misbehave'\nhow = "
                   "['segfault', 'hang', 'wrong']",
               "kill -SEGV $$");
  ASSERT_THAT(shell("fairgrid run job.toml -o part.h5 --only algorithm=misbehave; fairgrid run "
                    "job.toml -o part.h5; "
                    "fairgrid merge -o all.h5 part.h5"),
              ends(0));
  const std::vector<Outcome> all = outcomes("all.h5");
  EXPECT_THAT(objectives_of(all.at(0)), ElementsAre(1));
  EXPECT_THAT(objectives_of(all.at(1)), ElementsAre(1));
  EXPECT_THAT(all.at(2).trace, IsEmpty());
  EXPECT_THAT(objectives_of(all.at(3)), ElementsAre(1, 3, 7));
  for (const Outcome& row : all) EXPECT_TRUE(std::isnan(row.objective));
}

TEST_F(Traces, TinyRunsKeepNone) {
  write_job("n = 4\nm = 2\ncount = 200", {"name = 'misbehave'\nhow = 'behave'"});
  ASSERT_THAT(shell("fairgrid run job.toml"), ends(0));
  for (const Outcome& row : outcomes()) EXPECT_EQ(row.trace.empty(), row.wall_seconds < 1e-4);
}

}  // namespace
}  // namespace fairgrid
