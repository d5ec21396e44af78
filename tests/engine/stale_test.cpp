#include "io/results/staleness.hpp"
#include "tests/engine/program_test.hpp"

namespace fairgrid {
namespace {

class Stale : public ProgramTest {
 protected:
  Stale() { write_file("mine.sh", "echo first >&2; echo '{\"solution\": [0,0,0,0,0,0,0,1]}'"); }

  static void run_with(const std::string& keys) {
    write_job("n = 8\nm = 2\ncount = 3", {"label = 'mine'\n" + keys, lpt});
    ASSERT_THAT(shell("fairgrid run job.toml"), ends(0, Not(HasSubstr("stale"))));
  }
  static std::vector<Outcome> superseded(const std::string& path = "results/job.h5") {
    std::vector<Outcome> all;
    ResultsFile(path).for_each_outcome(ResultsFile::Rows::superseded, Detail::everything,
                                       [&](const Outcome& outcome) { all.push_back(outcome); });
    return all;
  }

  const std::string edit = "sed -i 's/first/second/; s/0,0,0,0,0,0,0,1/0,1,0,1,0,1,0,1/' mine.sh; ";
};

TEST_F(Stale, EveryCommandSaysSoAndNothingRunsUnasked) {
  run_with("command = ['sh', 'mine.sh']");
  const auto before = rows();
  ASSERT_THAT(shell(edit), ends(0));
  for (const char* command :
       {"status results/job.h5", "report results/job.h5", "report results/job.h5 --format html",
        "compare results/job.h5 mine lpt", "compare results/job.h5 mine lpt --json",
        "export results/job.h5", "plan job.toml", "run job.toml"}) {
    EXPECT_THAT(shell(fmt::format("fairgrid {}", command)),
                ends_saying(0, "3 rows are stale: 3 of mine, since mine.sh has changed"))
        << command;
  }
  EXPECT_EQ(rows(), before);
  EXPECT_THAT(
      shell("mkdir away; mv results/job.h5 away; rm mine.sh job.toml; fairgrid report away/job.h5"),
      ends_saying(0, "3 rows are stale"));
}

TEST_F(Stale, RowsAreDoneAgainOnRequestAndTheOldOnesKept) {
  run_with("command = ['sh', 'mine.sh']");
  const Outcome old = outcomes()[0];
  EXPECT_THAT(
      shell(edit + "cp results/job.h5 old.h5; fairgrid run job.toml --rerun-stale --count 1"),
      ends_saying(0, "1 run to do"));
  EXPECT_THAT(shell("fairgrid status results/job.h5"), ends_saying(0, "2 rows are stale"));
  EXPECT_THAT(shell("ranks 2 run job.toml --rerun-stale"),
              ends(0, AllOf(HasSubstr("2 runs to do"), Not(HasSubstr("stale")))));
  EXPECT_EQ(rows(), rows_of_a_plain_run());
  EXPECT_EQ(outcomes()[0].log.errors, "second\n");

  // They survive another edit of the job, and a merge into the file that has the old rows.
  EXPECT_THAT(shell("sed -i 's/count = 3/count = 4/' job.toml; fairgrid run job.toml && fairgrid "
                    "merge -o old.h5 results/job.h5 && "
                    "fairgrid merge -o old.h5 results/job.h5"),
              ends(0));
  EXPECT_EQ(rows("old.h5"), rows());
  for (const char* path : {"results/job.h5", "old.h5"}) {
    ASSERT_EQ(superseded(path).size(), 3);
    EXPECT_EQ(superseded(path)[0].solution, old.solution);
    EXPECT_EQ(superseded(path)[0].log.errors, "first\n");
  }
}

TEST_F(Stale, TheProgramIsItsExecutableTheFilesItNamesAndThoseWatched) {
  ASSERT_THAT(shell("mkdir -p bin src/deep; cp /bin/sh bin/shell; touch 'my config' settings.ini "
                    "src/deep/a.py data unrelated"),
              ends(0));
  run_with(
      "command = ['bin/shell', '-c', 'sh mine.sh <data', '--config=my config']\nenv = { SETTINGS = "
      "'settings.ini' }\nwatch = ['src/**/*.py']");
  EXPECT_THAT(shell("touch mine.sh; echo >>unrelated; fairgrid plan job.toml"),
              ends(0, Not(HasSubstr("stale"))));
  for (const std::string file :
       {"bin/shell", "mine.sh", "data", "my config", "settings.ini", "src/deep/a.py"}) {
    EXPECT_THAT(shell(fmt::format(
                    "cp '{0}' kept; echo >>'{0}'; fairgrid plan job.toml; cat kept >'{0}'", file)),
                ends_saying(0, file.starts_with("src") ? "a file under src/**/*.py has changed"
                                                       : file + " has changed"));
  }
  EXPECT_THAT(shell("mkdir moved; mv [a-ln-z]* mine.sh my* moved; cd moved; fairgrid run job.toml; "
                    "fairgrid report results/job.h5"),
              ends(0, Not(HasSubstr("stale"))));
}

TEST_F(Stale, AFileThatTheCommandWritesIsNoPartOfIt) {
  write_file("log.txt", "");
  run_with("command = ['sh', '-c', 'date +%N >>log.txt; date +%N >new.txt; sh mine.sh']");
  EXPECT_THAT(shell("sed -i 's/count = 3/count = 30/' job.toml; fairgrid run job.toml; fairgrid "
                    "plan job.toml"),
              ends(0, Not(HasSubstr("stale"))));
}

TEST_F(Stale, AnEditDuringALaunchIsNoticed) {
  write_job("n = 8\nm = 2\ncount = 3", {"label = 'mine'\ncommand = ['sh', '-c', 'sh mine.sh; [ -e "
                                        "done ] || echo >>mine.sh; mkdir -p done']"});
  EXPECT_THAT(shell("fairgrid run job.toml"), ends_saying(0, "1 row is stale"));
}

TEST_F(Stale, AnAlgorithmFromOutsideTheTreeIsKnownByItsExecutable) {
  write_job("n = 8\nm = 2", {"name = 'sleep'", lpt});
  EXPECT_THAT(shell("cp \"$FAULTY\" mygrid; ./mygrid run job.toml; fairgrid plan job.toml"),
              ends(0, Not(HasSubstr("stale"))));
  EXPECT_THAT(shell("echo >>mygrid; ./mygrid run job.toml"),
              ends_saying(0, "1 of sleep, since the executable has changed"));
}

TEST_F(Stale, RowsUnderAnotherLimitAreNotComparedInSilence) {
  EXPECT_THAT(
      shell("cp \"$SOURCE\"/tests/engine/cases/* .; fairgrid run limit-1.toml -o a.h5; "
            "fairgrid run limit-2.toml -o a.h5 >/dev/null; fairgrid compare a.h5 a b"),
      ends_saying(0, "1 row is stale: 1 of a, since the time limit was 5 s and is now 0.15 s"));
}

TEST_F(Stale, ALimitThatCouldNotHaveMatteredMakesNone) {
  run_with("command = ['sh', 'mine.sh']");
  EXPECT_THAT(shell("printf '[limits]\\ntime = \"1m\"\\nmemory = \"1GiB\"' >>job.toml; fairgrid "
                    "run job.toml"),
              ends(0, Not(HasSubstr("stale"))));
}

TEST(Staleness, FollowsFromHowTheRunEnded) {
  const Entry command{.command = {"mine"}};
  const auto is_stale = [&](Status status, Limits before, Limits now, const Entry& entry) {
    const Outcome row{.status = status,
                      .wall_seconds = 2,
                      .origin = Origin{before, 500},
                      .peak_memory_bytes = 100};
    return stale_cause(row, entry, now).has_value();
  };
  EXPECT_TRUE(is_stale(Status::timeout, {2}, {3}, command));
  EXPECT_TRUE(is_stale(Status::timeout, {2}, {}, command));
  EXPECT_FALSE(is_stale(Status::timeout, {2}, {2, 200}, command));
  EXPECT_TRUE(is_stale(Status::ok, {}, {1}, command));
  EXPECT_FALSE(is_stale(Status::ok, {9}, {3}, command));
  EXPECT_TRUE(is_stale(Status::ok, {9}, {3}, {.command = {"mine", "{time_limit}"}}));
  EXPECT_TRUE(is_stale(Status::memory, {{}, 90}, {{}, 95}, command));
  EXPECT_FALSE(is_stale(Status::memory, {{}, 90}, {{}, 50}, command));
  EXPECT_TRUE(is_stale(Status::ok, {}, {{}, 50}, command));
  EXPECT_TRUE(is_stale(Status::ok, {}, {{}, 200}, {}));
  EXPECT_FALSE(is_stale(Status::ok, {}, {{}, 600}, {}));
  EXPECT_FALSE(stale_cause({.status = Status::timeout, .wall_seconds = 2}, command, {1}));
}

}  // namespace
}  // namespace fairgrid
