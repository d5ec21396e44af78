#include "tests/engine/program_test.hpp"

#include <fmt/ranges.h>

namespace fairgrid {
namespace {

using Jobs = ProgramTest;

TEST_F(Jobs, SlicesCountTowardTheWhole) {
  write_job(small_grid, {lpt, probabilistic});
  EXPECT_THAT(shell("fairgrid run job.toml --count 2 --only n=10 --only "
                    "'algorithm=probabilistic(k=3,restarts=50)'"),
              ends_saying(0, "16 runs to do"));
  EXPECT_THAT(shell("fairgrid plan job.toml"), ends_saying(0, "16 of 200 runs done"));
  EXPECT_THAT(shell("fairgrid run job.toml --only n=11"), ends_saying(2, "did you mean '10'"));
  EXPECT_THAT(shell("fairgrid run job.toml"), ends_saying(0, "184 runs to do"));
  EXPECT_EQ(rows(), rows_of_a_plain_run());

  const std::string finished = bytes_of("results/job.h5");
  EXPECT_THAT(shell("fairgrid run job.toml && ls results"),
              ends(0, ::testing::EndsWith(")\njob.h5\n")));
  EXPECT_EQ(bytes_of("results/job.h5"), finished);
}

TEST_F(Jobs, AnEditRunsOnlyWhatIsNewAndRetiresTheRest) {
  write_job(small_grid, {lpt, probabilistic});
  ASSERT_THAT(shell("fairgrid run job.toml"), ends(0));
  const auto first = outcomes();

  write_job("n = [40, 20]\nm = [5, 2]\nclass = [1, 4]\ncount = 5",
            {"name = 'lpt'\nlabel = 'renamed'"});
  EXPECT_THAT(shell("fairgrid run job.toml"), ends_saying(0, "20 runs to do"));
  EXPECT_EQ(rows(), rows_of_a_plain_run());
  EXPECT_THAT(shell("fairgrid verify results/job.h5"), ends_saying(0, "220 of 220 rows checked"));

  write_job(small_grid, {lpt, probabilistic});
  EXPECT_THAT(shell("fairgrid run job.toml"), ends(0, Not(HasSubstr("to do"))));
  EXPECT_EQ(rows(), rows_of_a_plain_run());
  EXPECT_EQ(outcomes().back().cpu_seconds, first.back().cpu_seconds);
  EXPECT_EQ(outcomes().back().metrics, first.back().metrics);
}

TEST_F(Jobs, AFileIsKnownByItsInstance) {
  write_file("in/a.csv", "name,size\nx,7\ny,2\nz,9\n");
  write_file("in/deep/b.txt", "p p_cmax 4 9\n18 12 22 22 0\n");
  write_job("files = ['in/**/*']\nmachines = 2", {lpt});
  ASSERT_THAT(shell("cd in && ranks 2 run ../job.toml -o ../results/job.h5"),
              ends_saying(0, "2 runs to do"));
  EXPECT_EQ(outcomes()[0].objective, 9);
  EXPECT_EQ(outcomes()[1].objective, 34);
  EXPECT_THAT(shell("mv in/a.csv in/c.csv; fairgrid run job.toml"),
              ends(0, Not(HasSubstr("to do"))));
  EXPECT_THAT(shell("echo w,4 >>in/c.csv; fairgrid verify results/job.h5"),
              ends_saying(1, "has changed"));
  EXPECT_THAT(shell("fairgrid run job.toml"), ends_saying(0, "1 run to do"));
  EXPECT_EQ(outcomes()[0].objective, 11);
}

TEST_F(Jobs, VerifyAndReplayFollowAFolderThatMoved) {
  write_file("old/jobs/in.csv", "name,size\nx,7\ny,2\n");
  write_file("old/jobs/mine.sh", R"(echo '{"solution": [0, 1]}')");
  write_job("files = 'in.csv'\nmachines = 2", {"label = 'a'\ncommand = ['sh', 'mine.sh']", lpt});
  ASSERT_THAT(shell("mv job.toml old/jobs; cd old; fairgrid run jobs/job.toml; cd ..; mv old new"),
              ends(0));
  const std::string verify = "fairgrid verify new/results/job.h5";
  const std::string replay = fmt::format("fairgrid replay new/results/job.h5 {:016x}",
                                         outcomes("new/results/job.h5")[0].run);
  EXPECT_THAT(shell(verify), ends_saying(0, "2 of 2 rows checked, 0 wrong"));
  EXPECT_THAT(shell(replay), ends_saying(0, "The solution is the same"));

  EXPECT_THAT(shell("mv new/jobs elsewhere; " + verify),
              ends_saying(2, "0 wrong; 2 could not be checked"));
  EXPECT_THAT(shell(replay),
              ends(2, AllOf(HasSubstr("in.csv: No such file"), Not(HasSubstr("replayed")))));
  EXPECT_THAT(shell(verify + " --job-folder elsewhere"), ends_saying(0, "2 of 2 rows checked"));
  EXPECT_THAT(shell("cd elsewhere; fairgrid verify ../new/results/job.h5"), ends(0));
}

TEST_F(Jobs, ShardsMergeAndMayOverlap) {
  write_job(small_grid, {lpt, probabilistic});
  ASSERT_THAT(shell("for shard in 0/3 1/3 2/3 0/2; do fairgrid run job.toml --shard $shard; done"),
              ends(0));
  EXPECT_THAT(shell("fairgrid merge -o all.h5 results/*0-of-2.h5"), ends_saying(0, "100 of 200"));
  EXPECT_THAT(shell("fairgrid merge -o all.h5 results/*-of-3.h5"), ends_saying(0, "200 of 200"));
  EXPECT_EQ(rows("all.h5"), rows_of_a_plain_run());
  EXPECT_THAT(shell("fairgrid run job.toml -o all.h5"), ends(0, Not(HasSubstr("to do"))));
}

TEST_F(Jobs, ConflictingShardsAreRefused) {
  write_job("n = 2\nm = 2", {"label = 'fickle'\ncommand = ['cat', 'answer']"});
  ASSERT_THAT(shell(R"(echo '{"solution": [0, 1]}' >answer; fairgrid run job.toml -o a.h5
                       echo '{"solution": [0, 0]}' >answer; fairgrid run job.toml -o b.h5
                       sed -i '1i seed = 3' job.toml; fairgrid run job.toml -o c.h5)"),
              ends(0));
  EXPECT_THAT(shell("fairgrid merge -o all.h5 a.h5 b.h5"), ends_saying(2, "has another answer"));
  EXPECT_THAT(shell("fairgrid merge -o all.h5 a.h5 c.h5"), ends_saying(2, "their jobs differ"));
  EXPECT_FALSE(std::filesystem::exists("all.h5"));
}

using Commands = ProgramTest;

TEST_F(Commands, GenerateGivesARowsInstanceAndSolveItsAnswer) {
  write_job("n = 30\nm = 4\nclass = 5", {lpt});
  ASSERT_THAT(shell("fairgrid run job.toml"), ends(0));
  EXPECT_THAT(
      shell(R"(seed=$(fairgrid export results/job.h5 | sed -n 2p | cut -d, -f3)
                       fairgrid generate machine-covering n=30 m=4 class=5 --seed "0x$seed" |
                         fairgrid solve machine-covering - --algorithm lpt --json)"),
      ends_saying(0, fmt::format("\"solution\": [{}]", fmt::join(outcomes()[0].solution, ", "))));
}

TEST_F(Commands, SolveSpeaksInTheUsersNamesAndUnits) {
  write_file("plan.csv", "Projekt;Betrag\n=Brücke;1.000,50 €\nDamm;600,25 €\nWeg;400,25 €\n");
  EXPECT_THAT(
      shell("fairgrid solve machine-covering plan.csv --machines 2 --algorithm lpt -o out.csv"),
      ends(0, AllOf(HasSubstr("Damm, Weg"), HasSubstr("smallest load: 1000.50, proven optimal"))));
  EXPECT_EQ(bytes_of("out.csv"), "job,machine\n'=Brücke,0\nDamm,1\nWeg,1\n");
  EXPECT_THAT(shell("fairgrid solve machine-covering plan.csv --algorithm lpt"),
              ends_saying(2, "--machines"));
  EXPECT_THAT(shell("fairgrid solve machine-covering plan.csv --algorithm lpt -o plan.csv"),
              ends_saying(2, "overwritten"));
}

TEST_F(Commands, SolvePrintsItsBestOnCtrlC) {
  write_file("in.json", R"({"machines": 2, "sizes": [3, 4, 5]})");
  EXPECT_THAT(
      shell(
          R"sh("$FAULTY" solve machine-covering in.json --algorithm misbehave --set how=dawdle --json &
                         await "grep -E '^SigCgt:.*[26ae]$' /proc/$!/status && grep faulty /proc/$!/comm"; kill -INT $!; wait $!)sh"),
      ends_saying(0, R"("stopped": true, "solution": [)"));
}

TEST_F(Commands, ACrashEndsSolveWithOurOwnMessage) {
  write_file("in.json", R"({"machines": 2, "sizes": [3, 4, 5]})");
  EXPECT_THAT(
      shell("fairgrid solve machine-covering in.json --algorithm misbehave --set how=abort"),
      ends_saying(70, "fairgrid: misbehave crashed on this instance"));
}

TEST_F(Commands, MistakesGetTheNearestName) {
  EXPECT_THAT(shell("fairgrid reprot"), ends_saying(2, "did you mean 'report'"));
  EXPECT_THAT(shell("fairgrid list machine_covering"),
              ends_saying(2, "did you mean 'machine-covering'"));
  EXPECT_THAT(shell("fairgrid generate machine-covering n=5"), ends_saying(2, "m is missing"));
  EXPECT_THAT(shell("fairgrid list machine-covering"), ends_saying(0, "from 2 to 1000; default 6"));
}

TEST_F(Commands, EveryShippedJobPlans) {
  EXPECT_THAT(shell("\"$FAIRGRID\" plan \"$SOURCE\"/jobs/*.toml"),
              ends_saying(0, "1,650 instances in 165 cells"));
}

}  // namespace
}  // namespace fairgrid
