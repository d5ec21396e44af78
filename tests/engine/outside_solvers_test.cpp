// Solvers as people wrap them. In the jobs of cases/, the right objective is 270.
#include <cmath>

#include "engine/sandbox/answer_reader.hpp"
#include "tests/engine/program_test.hpp"
#include "tests/support/errors.hpp"

namespace fairgrid {
namespace {

using ::testing::Each;
using ::testing::ElementsAre;
using ::testing::Field;
using ::testing::Lt;
using ::testing::SizeIs;

class OutsideSolvers : public ProgramTest {
 protected:
  OutsideSolvers() {
    EXPECT_THAT(shell("cp \"$SOURCE\"/tests/engine/cases/* .; mkdir tmp"), ends(0));
  }

  static Ran run_case(const std::string& name) {
    return shell("TMPDIR=tmp fairgrid run -o results/job.h5 " + name + ".toml");
  }
  static Ran run_command(const std::string& keys, const std::string& limits = "") {
    std::filesystem::remove_all("results");
    write_job("n = 8\nm = 2", {"label = 'a'\n" + keys}, "[limits]\n" + limits);
    return run_case("job");
  }
  static auto all_score_270(std::size_t rows) {
    return AllOf(SizeIs(rows), Each(Field(&Outcome::objective, 270)));
  }
  static Ran on_first_run(const std::string& command) {
    return shell(fmt::format("fairgrid {} results/job.h5 {:016x}", command, outcomes().at(0).run));
  }
};

TEST_F(OutsideSolvers, KeepTheirGraceUnderAnyWrapper) {
  ASSERT_THAT(run_case("grace"), ends_saying(0, "7 timeout"));
  EXPECT_THAT(outcomes(), all_score_270(7));
}

TEST_F(OutsideSolvers, AreStoppedAtTheMemoryLimitUnderAnyWrapper) {
  ASSERT_THAT(run_case("memory"), ends_saying(1, "3 memory"));
  EXPECT_THAT(outcomes(), Each(Field(&Outcome::wall_seconds, Lt(30))));
}

TEST_F(OutsideSolvers, HaveTheirWholeTreeWeighedWithSharedPagesCountedOnce) {
  write_file("forks.py", R"(import os, time
shared = b"x" * (100 << 20)
for _ in range(3):
    if os.fork() == 0:
        own = b"y" * (40 << 20)
        time.sleep(2)
        os._exit(0)
for _ in range(3):
    os.wait()
os.system("sh answer.sh"))");
  ASSERT_THAT(run_command("command = ['python3', 'forks.py']", "memory = '350MiB'"), ends(0));
  EXPECT_NEAR(outcomes()[0].peak_memory_bytes / 0x1p20, 240, 25);
  ASSERT_THAT(run_command("command = ['sh', 'answer.sh']"), ends(0));
  EXPECT_LT(outcomes()[0].peak_memory_bytes, 20e6);
}

TEST_F(OutsideSolvers, AreTimedInASessionOfTheirOwn) {
  write_file("spin.sh", "(ulimit -t 1; while :; do :; done); sh answer.sh");
  ASSERT_THAT(run_command("command = ['setsid', '--fork', 'sh', 'spin.sh']"), ends(0));
  EXPECT_THAT(outcomes(), all_score_270(1));
  EXPECT_GT(outcomes()[0].cpu_seconds, 0.3);
}

TEST_F(OutsideSolvers, MaySignalTheirOwnGroup) {
  ASSERT_THAT(
      run_command("command = ['sh', '-c', \"trap '' TERM; kill 0; sh answer.sh\"]\nrepeats = 2"),
      ends(0));
  EXPECT_THAT(outcomes(), all_score_270(2));
}

TEST_F(OutsideSolvers, GetARealFileAndAnEmptyFolderUnderTmpdir) {
  ASSERT_THAT(run_case("resolve"), ends(0));
  EXPECT_THAT(outcomes(), all_score_270(1));
  write_file(
      "uses.sh",
      R"sh(set -e; [[ $1 == $PWD/tmp/* && $2 == $PWD/tmp/* && -z $(ls -A "$2") && $WORK == $2/1 ]]
mkdir -p "$2/a/b"; chmod 0 "$2/a"; sh answer.sh)sh");
  EXPECT_THAT(run_command("command = ['bash', 'uses.sh', '{instance}', '{scratch}']\n"
                          "env = { WORK = '{scratch}/{cores}' }\nrepeats = 2"),
              ends_saying(0, "2 ok"));
  EXPECT_TRUE(std::filesystem::is_empty("tmp"));
}

TEST_F(OutsideSolvers, LeaveNothingAfterAnyKill) {
  write_job("n = 8\nm = 2",
            {"label = 'a'\ncommand = ['sh', '-c', 'touch {scratch}/x; setsid sleep 600 & "
             "sleep 0.5; echo $! $PPID >pids; wait']"});
  for (const char* kill : {"-TERM $!", "-KILL $!", "-KILL -- -$!", "-KILL $sandbox"}) {
    EXPECT_THAT(
        shell(fmt::format(R"sh(rm -rf pids results; TMPDIR=tmp setsid "$FAULTY" run job.toml &
        await '[[ -s pids ]]'; read -r solver sandbox <pids; kill {}; wait
        await "is_gone $solver"; await '[[ -z $(ls -A tmp) ]]')sh",
                          kill)),
        ends(0))
        << kill;
  }
  // When the janitor dies too, the next launch tidies up.
  EXPECT_THAT(
      shell(R"sh(rm -rf pids results; TMPDIR=tmp "$FAULTY" run job.toml & await '[[ -s pids ]]'
      read -r solver sandbox <pids; first=$(pgrep -P $sandbox); janitor=$(ps -o pgid= $first)
      kill -STOP $sandbox; kill -KILL $janitor $! $first $solver; wait; await "is_gone $sandbox"; ls tmp)sh"),
      ends_saying(0, "fairgrid-"));
  ASSERT_THAT(run_case("resolve"), ends(0));
  EXPECT_TRUE(std::filesystem::is_empty("tmp"));
}

TEST_F(OutsideSolvers, MayExitWithOtherCodes) {
  EXPECT_THAT(run_case("exit10"), ends_saying(1, "exited with status 10"));
  EXPECT_THAT(shell("echo 'exit_codes = [10]' >>exit10.toml; fairgrid run exit10.toml -o "
                    "results/job.h5 --rerun-stale"),
              ends(0));
  EXPECT_THAT(outcomes(), all_score_270(1));
  EXPECT_THAT(run_command("command = ['sh', 'answer.sh']\nexit_codes = 10"),
              ends_saying(1, "status 0"));
}

TEST_F(OutsideSolvers, DifferByTheirVariables) {
  EXPECT_THAT(
      run_command("command = ['sh', 'answer.sh']\nenv = { CODE = '{code}' }\ncode = [0, 3]"),
      ends_saying(1, "1 ok, 1 error"));
}

TEST_F(OutsideSolvers, KeepParametersAndMetricsThatHaveOurNewNames) {
  ASSERT_THAT(
      run_command(
          R"(command = ['sh', '-c', 'echo {env} {watch} {exit_codes} {scratch} {cores}; cat reply']
env = 'a'
watch = 'b'
exit_codes = 'c'
scratch = 'd'
cores = 5
metrics = ['peak_memory_bytes', 'origin'])"),
      ends(1, Not(HasSubstr("note"))));
  write_file("reply", R"({"solution": [0,1,0,1,0,1,0,1], "peak_memory_bytes": 7, "origin": 8})");
  EXPECT_THAT(
      shell("fairgrid run job.toml --retry-failed && fairgrid export results/job.h5 --format json"),
      ends_saying(0, R"("peak_memory_bytes": 7, "origin": 8)"));
  EXPECT_THAT(outcomes()[0].log.output, HasSubstr("a b c d 5\n"));
}

TEST_F(OutsideSolvers, GetANoteOnAnUnknownPlaceholder) {
  EXPECT_THAT(run_case("typo"), ends(0, AllOf(HasSubstr("'sead'; did you mean 'seed'"),
                                              HasSubstr("did you mean 'time_limit'"))));
  EXPECT_THAT(run_command("command = ['sh', '-c', 'sh answer.sh ${HOME}']"),
              ends(0, Not(HasSubstr("note"))));
}

TEST_F(OutsideSolvers, AreQuotedWhenTheyFail) {
  EXPECT_THAT(run_case("logs"), ends_saying(1, "status 1: ERROR: licence expired"));
  EXPECT_THAT(on_first_run("log"), ends_saying(0, "ERROR: licence expired\n"));
  EXPECT_THAT(on_first_run("replay"), ends_saying(1, "\nERROR: licence expired\nreplayed"));
}

TEST_F(OutsideSolvers, MayLogWithoutEnd) {
  ASSERT_THAT(run_case("chatty"), ends(0));
  EXPECT_THAT(outcomes(), all_score_270(1));
  ASSERT_THAT(run_command("command = ['sh', '-c', 'sh answer.sh; seq 3000000; seq 2000000 >&2']"),
              ends(0));
  EXPECT_THAT(outcomes(), all_score_270(1));
  ASSERT_THAT(shell("mv results/job.h5 part.h5; fairgrid merge -o results/job.h5 part.h5"),
              ends(0));
  EXPECT_THAT(on_first_run("log"),
              ends(0, AllOf(HasSubstr("]}\n1\n2\n"), HasSubstr("bytes left out"),
                            HasSubstr("\n3000000\n--- standard error ---\n1\n"),
                            ::testing::EndsWith("\n2000000\n"), SizeIs(Lt(70'000)))));
}

Answer answer_in(const std::string& output, bool cut_short = false) {
  AnswerReader reader({}, 200);
  Random random(output.size());
  for (std::size_t at = 0, piece = 0; at < output.size(); at += piece) {
    reader.read(std::string_view(output).substr(at, piece = random.between(1, 9)), 0);
  }
  const CommandEnd end{.reason = cut_short ? CommandEnd::Reason::time : CommandEnd::Reason::exit,
                       .log = {output}};
  reader.digest(end);
  return reader.answer(end);
}

TEST(Answers, AreFoundAmongAnyLogging) {
  const std::string first = "{\"solution\": [1]}\n";
  for (const std::string& answer :
       {std::string("{\"solution\": [2]}"),
        std::string("{\n \"a\": [\n{\"b\": \"}\"}\n],\n \"solution\": [\n 2\n ]\n}")}) {
    for (const std::string& logging : std::vector<std::string>{
             "", "step 1\n", "50%\r", "{'best': 3}\n", "{'solution': [5]}\n", "{ step\n",
             "{\"step\": 1}\n", "{\"solution\": \"better\"}\n", "{\"bound\": \"weak\"}\n",
             "{" + std::string(999, 'x') + '\n', std::string(999, 'x') + '\n'}) {
      EXPECT_THAT(
          answer_in(fmt::format("{0}{1}{0}{2}\n{0}", logging, first, answer)).solution.value(),
          ElementsAre(2))
          << logging << answer;
    }
  }
  EXPECT_THAT(answer_in("{ step 1,\n" + first + "{\"solution\": [2]}\n").solution.value(),
              ElementsAre(2));
  const Answer bounded = answer_in(first + "{\"bound\": 9}");
  EXPECT_EQ(bounded.solution, Solution{1});
  EXPECT_EQ(bounded.bound, 9);
}

TEST(Answers, AFaultyLastOneIsNotPassedOverUnlessItWasCutOff) {
  const std::string first = "{\"solution\": [1]}\n";
  const auto fault = [&](const std::string& last) {
    return testing::error_of([&] { answer_in(first + last); });
  };
  EXPECT_THAT(fault("{\"solution\": [0.5]}"), HasSubstr("a whole number"));
  EXPECT_THAT(fault("{\"solution\": [2], \"bound\": high}"), HasSubstr("invalid JSON"));
  EXPECT_THAT(fault("{\"solution\": [2"), HasSubstr("no closing brace"));
  EXPECT_THAT(fault("{\"solution\": [" + std::string(999, ' ') + "2]}"),
              HasSubstr("passed the cap"));
  EXPECT_EQ(answer_in(first + "{\"solution\": [2", true).solution, Solution{1});
}

}  // namespace
}  // namespace fairgrid
