#include "engine/slurm/sbatch_options.hpp"
#include "tests/engine/program_test.hpp"

namespace fairgrid {
namespace {

class Submit : public ProgramTest {
 protected:
  /// Under stand-ins for Slurm's commands. This sbatch prints its arguments.
  static Ran submit(const std::string& arguments, const std::string& variables = "") {
    write_file("bin/sbatch", R"(#!/bin/sh
echo sbatch "$@" $SBATCH_ARRAY_INX >&2
case "$*" in *-Q* | *--test-only*) ;; *--wait*) echo 7; exit 75 ;; *) echo 7 ;; esac)");
    write_file("bin/sinfo", "#!/bin/sh\necho ${NODE_MEGABYTES:-64000}");
    write_file("bin/scontrol", "#!/bin/sh\necho \"${CONFIGURATION:-MaxArraySize   = 1001}\"");
    return shell(fmt::format("chmod +x bin/*; PATH=$PWD/bin:$PATH {} fairgrid submit job.toml {}",
                             variables, arguments));
  }
};

TEST_F(Submit, FillsInTheTemplate) {
  write_job(small_grid, {lpt});
  EXPECT_THAT(
      submit("--dry-run --ntasks 64 --time 1-12 --only n=10 --mpi pmix_v4 -o \"it's.h5\""),
      ends(0, AllOf(HasSubstr("#SBATCH --ntasks=64\n"), HasSubstr("#SBATCH --time=36:00:00\n"),
                    HasSubstr(R"(/it'\''s.h5')"), HasSubstr("run_options=(--only 'n=10')"),
                    HasSubstr("\nplugin=pmix_v4\n"))));
}

TEST_F(Submit, BothTemplatesLaunchAndRequeueAlike) {
  EXPECT_THAT(shell(R"sh(common() { sed -n '/^# Slurm copies one/,$p' "$SOURCE/slurm/$1.sbatch"; }
                         diff <(common job) <(common array) && common job)sh"),
              ends_saying(0, "scontrol requeue"));
}

TEST_F(Submit, ReadsEverySpellingOfAnOption) {
  for (const std::vector<std::string>& spelling : std::vector<std::vector<std::string>>{
           {"-a", "0-3"}, {"-a0-3"}, {"--array", "0-3"}, {"--arr=0-3"}}) {
    std::vector<std::string> words{"-A", "lab", "--time-min=5"};
    words.insert(words.end(), spelling.begin(), spelling.end());
    words.insert(words.end(), {"--mem", "1G"});
    const SbatchOptions options(words);
    EXPECT_EQ(options.value("array"), "0-3");
    EXPECT_EQ(options.value("time"), std::nullopt);
    EXPECT_EQ(options.value("mem-per-cpu"), std::nullopt);
    EXPECT_THAT(options.without({"array"}),
                ::testing::ElementsAre("-A", "lab", "--time-min=5", "--mem", "1G"));
  }
}

TEST_F(Submit, HeedsQuietWaitAndTestOnly) {
  write_job(small_grid, {lpt});
  EXPECT_THAT(submit("--array 2 -- -Qa 0-1"),
              ends(0, AllOf(HasSubstr("afterany:7"), Not(HasSubstr("Submitted")))));
  EXPECT_THAT(submit("-- -W"), ends_saying(75, "Submitted job 7"));
  EXPECT_THAT(submit("--array 2 -- --wait"), ends_saying(75, "afterany:7 --wait\n"));
  EXPECT_THAT(submit("--array 2 -- --test-only"),
              ends(0, AllOf(HasSubstr("Nothing"), Not(HasSubstr("afterany")))));
  for (const char* none : {"--time 0", "-- -t 0:00", "-- -t0-0"})
    EXPECT_THAT(submit(none), ends_saying(0, "--time=00:00:00"));
  EXPECT_THAT(submit("--time 1h30"), ends_saying(0, "--time=01:30:00"));
}

TEST_F(Submit, APreemptedJobRequeuesItselfThoughItGotNoFurther) {
  write_file("bin/srun", "#!/bin/sh");
  write_file("bin/scontrol", "#!/bin/sh\necho \"JobState=RUNNING PreemptTime=$PREEMPTED $1\"");
  write_job(small_grid, {lpt});
  const auto ending = [](const std::string& time) {
    return shell("chmod +x bin/*; PATH=$PWD/bin:$PATH SLURM_JOB_ID=7 PREEMPTED=" + time +
                 " bash \"$SOURCE/slurm/job.sbatch\" job.toml a.h5");
  };
  EXPECT_THAT(ending("2027-01-01T10:00:00"), ends_saying(75, "The job requeues itself"));
  EXPECT_THAT(ending("None"), ends_saying(75, "got no further"));
}

TEST_F(Submit, TheWarningFollowsTheTimeLimitThatHolds) {
  write_job(small_grid, {lpt}, "[limits]\ntime = '10m'");
  const auto fits = Not(HasSubstr("does not fit"));
  EXPECT_THAT(submit("--time 2h", "SBATCH_TIMELIMIT=5"),
              ends(0, AllOf(HasSubstr("--time=02:00:00 --signal=B:USR1@180"), fits)));
  EXPECT_THAT(submit("-- -t UNLIMITED"), ends(0, fits));
  for (const Ran& ran : {submit("", "SBATCH_TIMELIMIT=12"), submit("--time 2h -- -t12")})
    EXPECT_THAT(ran, ends(0, AllOf(HasSubstr("USR1@120"), HasSubstr("does not fit"))));
}

TEST_F(Submit, AsksForTheCoresAndMemoryOfTheLimits) {
  write_job(small_grid, {lpt}, "[limits]\ncores = 4\nmemory = '10GiB'");
  EXPECT_THAT(submit(""), ends_saying(0, "--cpus-per-task=4 --mem-per-cpu=2881M"));
  EXPECT_THAT(submit("-- -c 2"),
              ends(0, AllOf(HasSubstr("less than limits.cores"), HasSubstr("cpu=5761M"))));
  EXPECT_THAT(submit("-- --mem=8G"), ends_saying(0, "less than limits.memory"));
  for (const Ran& ran : {submit("-- --mem 0"), submit("", "NODE_MEGABYTES=1")})
    EXPECT_THAT(ran, ends(0, Not(HasSubstr("mem-per-cpu"))));
}

TEST_F(Submit, AnArrayFitsItsShardsAndItsMergeIsOneTask) {
  write_job(small_grid, {lpt});
  EXPECT_THAT(submit("--array 2 -- -p long -a 0-1%1 --ntasks-per-node 4", "SBATCH_ARRAY_INX=0-9"),
              ends_saying(0, "--parsable -p long --nodes=1 --ntasks=1 --dependency=afterany:7\n"));
  EXPECT_THAT(submit("--array 2 -- -a 0-2"), ends_saying(2, "goes past the 2 shards"));
  EXPECT_THAT(submit("--array 1001"), ends(0));
  EXPECT_THAT(submit("--array 1002"), ends_saying(2, "--array 1001 --ntasks 2"));
  EXPECT_THAT(submit("--array 3", "CONFIGURATION=MaxArraySize=0"), ends_saying(2, ": --ntasks 3"));
  EXPECT_THAT(submit("-- -a 0-1"), ends_saying(0, "give fairgrid --array N"));
}

}  // namespace
}  // namespace fairgrid
