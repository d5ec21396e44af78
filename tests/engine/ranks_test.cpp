#include "engine/mpi/world.hpp"
#include "tests/engine/program_test.hpp"

namespace fairgrid {
namespace {

using Ranks = ProgramTest;

TEST_F(Ranks, AnyNumberGivesTheSameRows) {
  write_job(small_grid, {lpt, probabilistic, "name = 'sleep'\nseconds = 0.02"});
  const auto expected = rows_of_a_plain_run();
  ASSERT_EQ(expected.size(), 240);
  for (const int count : {1, 2, 5, 64}) {
    const std::string output = fmt::format("{}.h5", count);
    ASSERT_THAT(shell(fmt::format("ranks {} run job.toml -o {}", count, output)), ends(0));
    EXPECT_EQ(rows(output), expected);
    EXPECT_EQ(ResultsFile(output).launches().at(0).ranks, count);
  }
}

TEST_F(Ranks, SeveralJobsShareALaunch) {
  write_job(small_grid, {probabilistic});
  ASSERT_THAT(shell("(echo 'seed = 5'; cat job.toml) >other.toml; ranks 3 run job.toml other.toml"),
              ends(0));
  EXPECT_EQ(rows(), rows_of_a_plain_run());
  EXPECT_EQ(rows("results/other.h5").size(), rows().size());
  EXPECT_NE(rows("results/other.h5"), rows());
}

TEST_F(Ranks, AnErrorIsToldOnceAndLeavesNoneHanging) {
  write_job(small_grid, {"name = 'ltp'"});
  for (const auto& [arguments, message] : {std::pair{"job.toml", "did you mean 'lpt'"},
                                           {"job.toml --bogus", "--bogus"},
                                           {"job.toml --stop-after soon", "'soon'"}}) {
    const Ran ran = shell(fmt::format("ranks 4 run {}", arguments));
    EXPECT_THAT(ran, ends_saying(2, message));
    EXPECT_EQ(ran.said.find(message), ran.said.rfind(message));
  }
  EXPECT_FALSE(std::filesystem::exists("results"));
}

TEST_F(Ranks, EveryWayOfStoppingSavesAndResumes) {
  write_job("n = 10\nm = 2\ncount = 300", {"name = 'sleep'\nseconds = 0.1"});
  std::size_t saved = 0;
  const auto expect_stop = [&](const std::string& commands) {
    EXPECT_THAT(shell(commands), ends_saying(75, "Stopped early")) << commands;
    EXPECT_GT(rows().size(), std::exchange(saved, rows().size()));
    EXPECT_FALSE(std::filesystem::exists("results/job.h5.journal"));
  };
  const std::string more_rows =
      " run job.toml & await \"fairgrid status results/job.h5 | grep about\"; ";
  for (const char* signal : {"USR1", "TERM", "INT"}) {
    expect_stop(fmt::format("\"$FAULTY\"{}kill -{} $!; wait $!", more_rows, signal));
  }
  expect_stop("mpirun --oversubscribe -n 2 \"$FAULTY\"" + more_rows + "kill -USR1 $!; wait $!");
  expect_stop("mpirun --oversubscribe -n 2 \"$FAULTY\"" + more_rows +
              "kill -TERM $(pgrep -n -P $!); wait $!");
  expect_stop("fairgrid run job.toml --stop-after 3s");
  ASSERT_THAT(shell("ranks 12 run job.toml && ranks 16 run job.toml -o whole.h5"), ends(0));
  EXPECT_EQ(rows(), rows("whole.h5"));
}

using Launchers = ProgramTest;

TEST_F(Launchers, AnotherMpisLauncherIsNamedAsTheCause) {
  write_job("n = 2\nm = 2", {lpt});
  const std::string foreign = mpi_plugin() == "pmix" ? "PMI_RANK=0 PMI_SIZE=4 MPI_LOCALRANKID=0"
                                                     : "OMPI_COMM_WORLD_{RANK=0,SIZE=4}";
  EXPECT_THAT(shell("env " + foreign + " \"$FAULTY\" run job.toml"),
              ends_saying(2, "started 4 ranks, but MPI sees each alone"));
}

using Kills = ProgramTest;

TEST_F(Kills, AHundredAtRandomLeaveTheSameRows) {
  write_job(small_grid, {probabilistic, "name = 'sleep'\nseconds = 0.002\nrepeats = 4"});
  const auto expected = rows_of_a_plain_run();
  Random random(7);
  int cut_short = 0;
  for (int kill = 0; kill < 100; ++kill) {
    // The moment counts from the lock, and so falls in recovery, in the runs or in saving.
    const bool launched = kill % 5 == 0;
    const std::string victim = !launched            ? "$!"
                               : random.chance(0.5) ? "$(pgrep -o -P $!)"
                                                    : "$(pgrep -n -P $!)";
    shell(
        fmt::format("rm -f results/job.h5.lock; {} \"$FAULTY\" run job.toml & "
                    "until [[ -e results/job.h5.lock ]] || is_gone $!; do :; done; sleep {:.3f}; "
                    "kill -KILL {}; wait",
                    launched ? "mpirun --oversubscribe --mca odls_base_sigkill_timeout 0 -n 2" : "",
                    random.real() * random.real(0, 0.4), victim));
    cut_short += std::filesystem::exists("results/job.h5.journal") ? 1 : 0;
    if (kill % 10 == 9 ||
        (std::filesystem::exists("results/job.h5") && rows().size() == expected.size())) {
      ASSERT_THAT(shell("fairgrid run job.toml"), ends(0));
      ASSERT_EQ(rows(), expected) << "after kill " << kill;
      std::filesystem::remove_all("results");
    }
  }
  EXPECT_GT(cut_short, 20);
}

TEST_F(Kills, FinishedRowsAreKeptAndNoChildLivesOn) {
  write_job(
      "n = 10\nm = 2\ncount = 3",
      {"label = 'family'\ncommand = ['sh', '-c', 'sleep 600 & echo $$ $! $PPID >family; wait']",
       lpt});
  EXPECT_THAT(shell(R"sh("$FAULTY" run job.toml & await '[[ -s family ]]'; await_rows results/job.h5
                         fairgrid status results/job.h5; kill -KILL $!
                         for process in $(<family); do await "is_gone $process"; done)sh"),
              ends(0, AllOf(HasSubstr("running (process"), Not(HasSubstr("never")))));
  EXPECT_THAT(shell("fairgrid status results/job.h5"),
              ends(0, AllOf(HasSubstr("dead"), HasSubstr(" ok"))));
  EXPECT_THAT(shell("fairgrid run job.toml --only algorithm=lpt"),
              ends(0, Not(HasSubstr("3 runs to do"))));
}

}  // namespace
}  // namespace fairgrid
