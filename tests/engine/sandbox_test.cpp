#include <cmath>

#include "tests/engine/program_test.hpp"

namespace fairgrid {
namespace {

class Sandbox : public ProgramTest {
 protected:
  /// The outcome of the middle one of three runs, the other two of which must go well.
  static Outcome between_good_runs(const std::string& algorithm, const std::string& limits = "") {
    std::filesystem::remove_all("results");
    write_job("n = 3\nm = 2", {lpt, algorithm, "name = 'multifit'"}, "[limits]\n" + limits);
    const Ran ran = shell("OMPI_SECRET=1 fairgrid run job.toml");
    const auto all = outcomes();
    EXPECT_THAT(ran, is_failure(all.at(1).status) ? ends_saying(1, " replay results/job.h5 ")
                                                  : ends_saying(0, "3 of 3"));
    EXPECT_EQ(all.at(0).status, Status::ok);
    EXPECT_EQ(all.at(2).status, Status::ok);
    EXPECT_EQ(all.at(1).bound, all.at(0).bound);
    return all.at(1);
  }

  static Outcome misbehaving(const std::string& how, const std::string& limits = "") {
    return between_good_runs("name = 'misbehave'\nhow = '" + how + "'", limits);
  }

  static Outcome outside(const std::string& script, const std::string& limits = "") {
    write_file("solver.sh", script);
    return between_good_runs(
        "label = 'outside'\nmetrics = ['nodes']\n"
        "command = ['bash', 'solver.sh', '{instance}', '{seed}', '$(a b)']",
        limits);
  }

  static auto is(Status status, const std::string& words = "") {
    return AllOf(::testing::Field(&Outcome::status, status),
                 ::testing::Field(&Outcome::message, HasSubstr(words)));
  }

  const std::string answer = R"(echo '{"solution": [0, 1, 1], "nodes": 4}')";
};

TEST_F(Sandbox, EachFaultCostsOneRow) {
  EXPECT_THAT(misbehaving("segfault"), is(Status::crash, "signal 11"));
  EXPECT_THAT(misbehaving("abort"), is(Status::crash, "signal 6"));
  EXPECT_THAT(misbehaving("exit"), is(Status::crash, "exited with status 0"));
  EXPECT_THAT(misbehaving("throw"), is(Status::error, "out of ideas"));
  EXPECT_THAT(misbehaving("wrong"), is(Status::invalid, "job 0 is on machine 2"));
  EXPECT_THAT(misbehaving("boast"), is(Status::invalid, "disproves the bound"));
  EXPECT_THAT(misbehaving("hang", "time = '500ms'"), is(Status::timeout, "was killed"));
#ifndef __SANITIZE_ADDRESS__  // Its allocator aborts rather than throw.
  EXPECT_THAT(misbehaving("hoard", "memory = '100MiB'"), is(Status::memory, "memory limit"));
#endif
}

TEST_F(Sandbox, ARunThatStopsWhenAskedKeepsItsBest) {
  const Outcome outcome = misbehaving("dawdle", "time = '500ms'");
  EXPECT_EQ(outcome.status, Status::timeout);
  EXPECT_EQ(outcome.solution.size(), 3);
}

TEST_F(Sandbox, CrashesWithinLargeBatchesLoseNothingElse) {
  write_job("n = 5\nm = 2\ncount = 20",
            {"name = 'sleep'\nrepeats = 200", "name = 'misbehave'\nhow = 'abort'"});
  EXPECT_THAT(shell("ranks 3 run job.toml"),
              ends_saying(1, "4,020 runs done (4,000 ok, 20 crash)"));
}

TEST_F(Sandbox, ASolutionLargerThanTheChannelArrivesWhole) {
  write_job("n = 700000\nm = 9", {lpt});
  EXPECT_THAT(shell("ranks 2 run job.toml && fairgrid verify results/job.h5"),
              ends_saying(0, "1 of 1 row checked, 0 wrong"));
}

TEST_F(Sandbox, AnOutsideSolverGetsItsInstanceAndNothingOfTheLaunchers) {
  const Outcome outcome = outside(
      R"sh(grep -q sizes "$1" && grep -q sizes && (($2 >= 0)) && [[ $3 == '$(a b)' && -z $OMPI_SECRET ]] &&
           echo thinking && )sh" +
      answer);
  EXPECT_THAT(outcome, is(Status::ok));
  EXPECT_EQ(outcome.solution, (Solution{0, 1, 1}));
  EXPECT_EQ(outcome.metrics, (std::vector<Measurement>{{"nodes", 4}}));
}

TEST_F(Sandbox, AnOutsideSolverHasTheSameLimitsAndCheck) {
  EXPECT_THAT(outside("kill -SEGV $$"), is(Status::crash, "signal 11"));
  EXPECT_THAT(outside("echo no licence >&2; exit 3"), is(Status::error, "status 3: no licence"));
  EXPECT_THAT(outside("echo hello"), is(Status::error, "invalid JSON"));
  EXPECT_THAT(outside(R"(echo '{"solution": [0]}')"), is(Status::invalid, "1 entries for 3 jobs"));
  EXPECT_THAT(outside("yes", "time = '1s'"), is(Status::timeout, "no answer"));
  EXPECT_THAT(outside("head -c 2G /dev/zero | tail", "memory = '300MiB'"), is(Status::memory));
  EXPECT_THAT(outside("trap '' TERM; sleep 600", "time = '500ms'"),
              is(Status::timeout, "no answer"));
  EXPECT_EQ(outside(answer + "; sleep 600", "time = '1s'").solution.size(), 3);
  EXPECT_THAT(between_good_runs("label = 'absent'\ncommand = ['./absent']"),
              is(Status::error, "cannot run ./absent"));
}

TEST_F(Sandbox, AnOutsideSolversDescendantsAreTimedAndEnded) {
  const Outcome outcome = outside(
      "setsid sleep 600 & echo $! >left; (ulimit -t 1; while :; do :; done) & wait $!; " + answer);
  EXPECT_GT(outcome.cpu_seconds, 0.3);  // The kernel holds the limit against a rough count.
  EXPECT_THAT(shell("is_gone $(<left)"), ends(0));
}

TEST_F(Sandbox, FailedRowsRunAgainOnlyOnRequest) {
  ASSERT_THAT(outside("exit 1"), is(Status::error));
  const std::string replay =
      fmt::format("fairgrid replay results/job.h5 {:016x}", outcomes()[1].run);
  EXPECT_THAT(shell(replay), ends_saying(1, "replayed: error"));
  write_file("solver.sh", answer);
  EXPECT_THAT(shell("fairgrid run job.toml"), ends(1, Not(HasSubstr("to do"))));
  EXPECT_THAT(shell("fairgrid run job.toml --retry-failed"), ends_saying(0, "1 run to do"));
  EXPECT_THAT(shell(replay), ends_saying(0, "The solution is the same"));
}

}  // namespace
}  // namespace fairgrid
