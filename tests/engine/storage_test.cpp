#include "tests/engine/program_test.hpp"

namespace fairgrid {
namespace {

class Storage : public ProgramTest {
 protected:
  static void leave_a_journal() {
    write_job("n = 10\nm = 2\ncount = 30", {"name = 'sleep'\nseconds = 0.05"});
    shell(
        "\"$FAULTY\" run job.toml & await \"fairgrid status results/job.h5 | grep -E "
        "'^([5-9]|[12].) "
        "of'\"; kill -KILL $!");
  }
};

TEST_F(Storage, AFileThatIsNotOursIsRefusedAndLeftAlone) {
  write_job(small_grid, {lpt});
  ASSERT_THAT(shell("fairgrid run job.toml -o good.h5"), ends(0));
  const auto with_h5py = [](const std::string& code) {
    return "cp good.h5 bad.h5; ${SYSTEM_PYTHON:-/usr/bin/python3} -c \"import h5py; " + code + '"';
  };
  for (
      const auto& [making, cause] : std::vector<std::pair<std::string, std::string>>{
          {"head -c 9000 good.h5 >bad.h5", "truncated"},
          {"echo notes >bad.h5", "not HDF5"},
          {with_h5py("h5py.File('bad.h5', 'w')['x'] = 1"), "some other HDF5 file"},
          {with_h5py("h5py.File('bad.h5', 'a').attrs['format_version'] = 99"), "format version 99"},
          {with_h5py("h5py.File('bad.h5', 'a')['runs'].id.write_direct_chunk((0,), b'x' * 99)"),
           "damaged"},
          {"rm bad.h5; fairgrid run \"$SOURCE\"/jobs/semi-matching.toml -o bad.h5 --stop-after 1ms",
           "another problem"}}) {
    shell(making);
    const std::string before = bytes_of("bad.h5");
    EXPECT_THAT(shell("fairgrid run job.toml -o bad.h5"), ends_saying(2, cause));
    EXPECT_EQ(bytes_of("bad.h5"), before);
  }
}

TEST_F(Storage, AFullDiskOrReadOnlyFolderHarmsNothing) {
  if (shell("mkdir results; [[ -n $ISOLATED ]] && mount -t tmpfs -o size=4m none results").status !=
      0) {
    ASSERT_EQ(std::getenv("CI"), nullptr) << "CI must be able to mount a small disk";
    GTEST_SKIP() << "SKIPPED: a full disk is not tried, since no small one can be mounted here";
  }
  write_job("n = 100\nm = 9\ncount = 2000", {lpt});
  EXPECT_THAT(shell("fairgrid run job.toml --count 10"), ends(0));
  const std::string good = bytes_of("results/job.h5");
  EXPECT_THAT(shell("mount -o remount,ro results; fairgrid run job.toml"),
              ends_saying(74, "Read-only"));
  // First the journal finds no room, and then the results file.
  EXPECT_THAT(shell("mount -o remount,rw,size=300k results; ranks 2 run job.toml"),
              ends_saying(74, "No space left"));
  EXPECT_THAT(shell("fairgrid run job.toml"), ends_saying(74, "No space left"));
  EXPECT_EQ(bytes_of("results/job.h5"), good);
  EXPECT_THAT(shell("mount -o remount,size=4m results; fairgrid run job.toml"),
              ends(0, Not(HasSubstr("1,990 runs"))));
  EXPECT_EQ(rows(), rows_of_a_plain_run());
  shell("umount results");
}

TEST_F(Storage, ATornOrDamagedJournalLosesOnlyItsBadBlocks) {
  leave_a_journal();
  ASSERT_THAT(shell("cp -r results kept; truncate -s -5 results/job.h5.journal"), ends(0));
  EXPECT_THAT(shell("fairgrid run job.toml"),
              ends(0, AllOf(HasSubstr("torn end"), Not(HasSubstr("30 runs to do")))));
  const auto expected = rows_of_a_plain_run();
  EXPECT_EQ(rows(), expected);
  EXPECT_THAT(shell("printf X | dd of=kept/job.h5.journal bs=1 seek=40 conv=notrunc; fairgrid run "
                    "job.toml -o kept/job.h5"),
              ends(0, AllOf(HasSubstr("was damaged"), Not(HasSubstr("30 runs to do")))));
  EXPECT_EQ(rows("kept/job.h5"), expected);
}

TEST_F(Storage, TwoLaunchesCannotShareAnOutput) {
  write_job("n = 10\nm = 2", {"name = 'misbehave'\nhow = 'hang'"});
  EXPECT_THAT(shell("\"$FAULTY\" run job.toml & await '[[ -e results/job.h5.journal ]]'; fairgrid "
                    "run job.toml; "
                    "status=$?; kill -KILL $!; wait; exit $status"),
              ends_saying(74, "in use by another launch (process"));
}

TEST_F(Storage, AnotherHostsLockHoldsOnlyWhileItBeats) {
  write_job("n = 10\nm = 2", {lpt});
  EXPECT_THAT(shell("mkdir results; for beat in {1..9999}; do echo \"node7 1 $beat\" "
                    "1<>results/job.h5.lock; sleep 0.1; done & "
                    "await '[[ -s results/job.h5.lock ]]'; fairgrid run job.toml; status=$?; kill "
                    "$!; exit $status"),
              ends_saying(74, "process 1 on node7"));
  EXPECT_THAT(shell("fairgrid run job.toml"), ends(0));
}

// tests/formats holds a file and a journal of each format version. They are never rewritten.
TEST_F(Storage, FormatVersion1OpensWhole) {
  ASSERT_THAT(shell("cp \"$SOURCE\"/tests/formats/version-1.* ."), ends(0));
  EXPECT_THAT(shell("fairgrid verify version-1.h5"),
              ends_saying(0, "10 of 10 rows checked, 0 wrong"));
  EXPECT_THAT(shell("fairgrid report version-1.h5"), ends_saying(0, "(12.5)"));
  EXPECT_THAT(shell("fairgrid status version-1.h5"),
              ends_saying(0, "8 of 12 runs done (6 ok, 2 error)"));
  EXPECT_THAT(shell("fairgrid merge -o all.h5 version-1.h5; fairgrid verify all.h5"),
              ends_saying(0, "12 of 12 rows checked"));
  // The keys too must stay as they were, or a stored job would run all over again.
  EXPECT_THAT(shell("fairgrid plan version-1.toml -o version-1.h5"),
              ends_saying(0, "8 of 12 runs done"));
  EXPECT_THAT(shell("printf '[limits]\\ntime = \"1s\"' >>version-1.toml; fairgrid run "
                    "version-1.toml -o version-1.h5 --rerun-stale"),
              ends(1, AllOf(HasSubstr("4 runs to do"), Not(HasSubstr("stale")))));
  EXPECT_THAT(shell("fairgrid verify version-1.h5"),
              ends_saying(0, "16 of 16 rows checked, 0 wrong"));
}

TEST_F(Storage, FormatVersion2OpensWhole) {
  ASSERT_THAT(shell("cp \"$SOURCE\"/tests/formats/version-2.* ."), ends(0));
  EXPECT_THAT(shell("fairgrid status version-2.h5"),
              ends(0, AllOf(HasSubstr("dead"), HasSubstr("7 of 9 runs done"),
                            HasSubstr("1 of chatty, since version-2.sh has changed"))));
  EXPECT_THAT(shell("fairgrid run version-2.toml -o version-2.h5"), ends_saying(1, "2 runs to do"));
  EXPECT_THAT(shell("fairgrid verify version-2.h5"),
              ends_saying(0, "12 of 12 rows checked, 0 wrong"));
  EXPECT_EQ(ResultsFile("version-2.h5").rows(ResultsFile::Rows::superseded), 1);
  const std::vector<Outcome> all = outcomes("version-2.h5");
  EXPECT_EQ(all.at(1).log.errors, "second edition\n");
  EXPECT_EQ(all.at(4).log.errors, "first edition\n");
  EXPECT_EQ(all.at(7).log.errors, "second edition\n");
  EXPECT_EQ(all.at(7).origin.value().limits.seconds, 60);
}

TEST_F(Storage, FormatVersion3KeepsItsTrialsAndUnreadSolutions) {
  ASSERT_THAT(shell("cp \"$SOURCE\"/tests/formats/version-3-tuned.* ."), ends(0));
  const Outcome row = outcomes("version-3-tuned.h5").at(0);
  EXPECT_EQ(row.solution_text.value().bytes, "cost 2.5, mood good\n");
  EXPECT_THAT(row.text_metrics, ::testing::Contains(TextMeasurement{"mood", "good"}));
  const ResultsFile whole = ResultsFile::with_journal("version-3-tuned.h5");
  EXPECT_EQ(whole.trials().size(), 21);
  EXPECT_EQ(whole.job().tunings.at(0).state.runs, 21);
  EXPECT_THAT(shell("fairgrid run version-3-tuned.toml -o version-3-tuned.h5"),
              ends(0, AllOf(HasSubstr("recovering"), HasSubstr("the winner has"))));
}

TEST_F(Storage, FormatVersion3OpensWhole) {
  ASSERT_THAT(shell("cp \"$SOURCE\"/tests/formats/version-3.* ."), ends(0));
  EXPECT_THAT(shell("fairgrid run version-3.toml -o version-3.h5; fairgrid verify version-3.h5"),
              ends(0, AllOf(HasSubstr("recovering"), HasSubstr("9 of 9 runs done"),
                            HasSubstr(" 0 wrong"))));
  EXPECT_EQ(ResultsFile("version-3.h5").job().metrics.at(0).better, Better::higher);
  for (const Outcome& row : outcomes("version-3.h5")) {
    EXPECT_EQ(row.origin.value().limits.allowance, 0.25);
    EXPECT_THAT(row.log.errors, HasSubstr("third edition"));
    EXPECT_EQ(row.trace.size(), row.status == Status::ok ? 1 : 0);
    EXPECT_EQ(row.message.empty(), row.status == Status::ok);
  }
}

}  // namespace
}  // namespace fairgrid
