#include "tests/engine/program_test.hpp"

namespace fairgrid {
namespace {

using ::testing::Each;
using ::testing::Field;

class Interruptions : public ProgramTest {
 protected:
  /// Prints a poor answer on SIGTERM, and a good one once the file `go` exists. It counts its
  /// starts.
  static void write_anytime_job(const std::string& arguments = "", const std::string& rest = "") {
    write_file("solver.sh", R"sh(trap 'echo "{\"solution\": [0,0,0,0,0,0,0,1]}"; exit 0' TERM
echo >>starts; echo $$ $PPID >pids
until [ -e go ]; do sleep 0.02 & wait; done
echo '{"solution": [0,1,0,1,0,1,0,1]}')sh");
    write_job("n = 8\nm = 2", {"label = 'a'\ncommand = ['sh', 'solver.sh'" + arguments + "]"},
              rest);
  }

  const std::string start = R"sh(rm -f pids; set -m; "$FAULTY" run job.toml & rank=$!; set +m
await '[[ -s pids ]]'; read -r solver sandbox <pids; sleep 0.1; )sh";
};

TEST_F(Interruptions, ARunThatWasSignalledIsDoneAgainWhoeverHearsFirst) {
  write_anytime_job();
  for (const char* order :
       {"kill $solver $sandbox $rank", "kill $rank $solver", "kill $sandbox $solver",
        "kill $solver; sleep 0.3; kill $rank", "kill -KILL $solver; sleep 0.3; kill -USR1 $rank",
        "kill -KILL $sandbox; sleep 0.3; kill $rank"}) {
    EXPECT_THAT(shell(start + order + "; wait $rank"), ends_saying(75, "0 of 1 run done")) << order;
  }
  ASSERT_THAT(shell("touch go; fairgrid run job.toml"), ends(0));
  EXPECT_EQ(outcomes().at(0).objective, 270);
}

TEST_F(Interruptions, ASignalToOneRankVoidsTheRunsOfAnother) {
  write_anytime_job();
  EXPECT_THAT(shell(R"sh(mpirun --oversubscribe -n 3 "$FAULTY" run job.toml & await '[[ -s pids ]]'
      read -r solver sandbox <pids; last=$(pgrep -n -P $!); sleep 0.1; kill $solver; sleep 0.2; kill $last; wait $!)sh"),
              ends_saying(75, "0 of 1 run done"));
}

TEST_F(Interruptions, TimeSpentSuspendedIsNotCounted) {
  write_anytime_job("", "[limits]\ntime = '2s'");
  for (const char* suspend :
       {"kill -STOP $rank $sandbox $solver; sleep 3.5; kill -CONT $solver $sandbox $rank",
        "kill -TSTP -- -$rank; sleep 3.5; ps -o stat= $solver | grep T; kill -CONT -- -$rank"}) {
    ASSERT_THAT(shell("set -e; rm -rf results go starts; " + start + suspend +
                      "; sleep 0.1; touch go; await '! kill -0 $rank 2>/dev/null'; wait $rank"),
                ends(0));
    EXPECT_EQ(outcomes().at(0).status, Status::ok);
    EXPECT_LT(outcomes().at(0).wall_seconds, 2);
    EXPECT_EQ(bytes_of("starts"), "\n");
  }
}

TEST_F(Interruptions, ACommandThatKeepsItsOwnTimeStartsAgainAfterASuspension) {
  write_anytime_job(", '{time_limit}'", "[limits]\ntime = '20s'");
  ASSERT_THAT(shell(start + "kill -STOP $sandbox $solver; sleep 0.5; touch go; kill -CONT $solver "
                            "$sandbox; wait $rank"),
              ends(0));
  EXPECT_EQ(bytes_of("starts"), "\n\n");
}

TEST_F(Interruptions, ASuspendedAlgorithmKeepsItsWholeTime) {
  write_job("n = 8\nm = 2", {"name = 'sleep'\nseconds = 1"}, "[limits]\ntime = '2s'");
  for (const char* whom : {"$! $sandbox", "$sandbox"}) {
    ASSERT_THAT(
        shell(fmt::format(
            R"sh(rm -rf results; "$FAULTY" run job.toml & await "pgrep -P $!"; sandbox=$(pgrep -P $!)
        sleep 0.4; kill -STOP {0}; sleep 3.5; kill -CONT {0}; wait -f $!)sh",
            whom)),
        ends(0));
    EXPECT_THAT(outcomes(), Each(Field(&Outcome::status, Status::ok)));
    EXPECT_LT(outcomes().at(0).wall_seconds, 2);
  }
}

}  // namespace
}  // namespace fairgrid
