#include "engine/dispatch/batch_log.hpp"
#include "engine/launch/backlog.hpp"
#include "tests/engine/program_test.hpp"

namespace fairgrid {
namespace {

class Deaths : public ProgramTest {
 protected:
  /// One instance, on which `killer` ends its rank while the others are under way.
  static void write_deadly_job() {
    write_file("kill.sh", "echo >>kills; kill -KILL $(ps -o ppid= $PPID); sleep 600");
    write_job("n = 2\nm = 2", {"name = 'sleep'\nseconds = 0.3\nrepeats = 2",
                               "label = 'killer'\ncommand = ['sh', 'kill.sh']"});
  }

  /// Leaves the files of a launch that died while it held these runs, one to a rank.
  static void die_holding(const Plan& plan, const std::vector<Key>& runs, bool has_command) {
    std::filesystem::remove(journal_path("job.h5"));
    const JournalWriter journal(journal_path("job.h5"), plan.job(), {});
    BatchLog log("job.h5");
    for (int rank = 0; rank < std::ssize(runs); ++rank) log.note(rank, {runs[rank]}, has_command);
    log.write();
    write_file(batch_log_path("job.h5"), bytes_of(batch_log_path("job.h5")) + "torn");
    Attempts("job.h5", plan.job()).save();
  }

  static Backlog backlog_of(const Plan& plan) {
    return order_backlog(plan, std::vector(plan.runs(), true), Attempts("job.h5", plan.job()));
  }
};

TEST_F(Deaths, ARunThatTakesItsRankDownTwiceGetsARowAndItsNeighboursDoNot) {
  write_deadly_job();
  for (const char* launch : {"fairgrid", "ranks 3"}) {
    shell(fmt::format("rm -rf results kills; {0} run job.toml; {0} run job.toml", launch));
    EXPECT_THAT(shell("fairgrid run job.toml --check"), ends_saying(75, "cut-off attempts"));
    EXPECT_THAT(shell("fairgrid run job.toml"),
                ends(1, AllOf(HasSubstr("(2 ok, 1 crash)"), HasSubstr("took its rank down"))));
    EXPECT_EQ(bytes_of("kills"), "\n\n");
    EXPECT_THAT(shell("ls results"), ends(0, "job.h5\n"));
    EXPECT_THAT(shell("fairgrid run job.toml --check"), ends_saying(1, ": 0 runs to do"));
  }
}

TEST_F(Deaths, AMendedSolverIsNotBlamed) {
  write_deadly_job();
  shell("fairgrid run job.toml; fairgrid run job.toml");
  write_file("kill.sh", R"(echo '{"solution": [0, 1]}')");
  EXPECT_THAT(shell("fairgrid run job.toml"), ends_saying(0, "(3 ok)"));
}

TEST_F(Deaths, BlameNeedsARunAloneAndMoreEvidenceIfItIsBrief) {
  const Plan plan(Job{.blocks = {{.count = 20}}, .entries = {{}}});
  std::vector<Key> runs;
  plan.for_each_task([&](Task task) { runs.push_back(plan.run_key(task)); });
  runs.resize(17);
  for (const int most_at_once : {17, 3, 3}) {
    die_holding(plan, runs, true);
    const Backlog backlog = backlog_of(plan);
    EXPECT_TRUE(backlog.blamed.empty());
    ASSERT_EQ(backlog.stages.size(), 2);
    EXPECT_EQ(std::ranges::count(backlog.stages[0].runs, true), 3);
    EXPECT_EQ(backlog.stages[1].most_suspects, most_at_once);
  }
  for (int deaths = 1; deaths <= 6; ++deaths) {
    die_holding(plan, {plan.run_key({0, 19, 0})}, false);
    EXPECT_EQ(backlog_of(plan).blamed.size(), deaths / 6);
  }
}

TEST_F(Deaths, ARetryThatWasStoppedGoesOnWhereItWas) {
  // Its fifth start stops the launch.
  write_file("fail.sh", R"sh(echo >>starts
if [ $(wc -l <starts) = 5 ]; then sleep 1.5; kill -USR1 $PPID; fi; exit 3)sh");
  write_job("n = 2\nm = 2\ncount = 3", {"label = 'a'\ncommand = ['sh', 'fail.sh']"});
  const std::string retry = "SLURM_JOB_ID=7 fairgrid run job.toml --retry-failed";
  ASSERT_THAT(shell("fairgrid run job.toml"), ends(1));
  EXPECT_THAT(shell(retry + " --check"), ends_saying(75, "3 runs to do"));
  EXPECT_THAT(shell(retry), ends(75));
  EXPECT_THAT(shell(retry + " --check"), ends_saying(75, "2 runs to do"));
  EXPECT_THAT(shell(retry), ends_saying(1, "2 runs to do"));
  EXPECT_THAT(shell(retry + " --check"), ends_saying(1, "0 runs to do"));
  EXPECT_THAT(shell("fairgrid run job.toml --retry-failed"), ends_saying(1, "3 runs to do"));
}

}  // namespace
}  // namespace fairgrid
