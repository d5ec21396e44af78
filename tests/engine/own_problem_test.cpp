#include "tests/engine/program_test.hpp"

namespace fairgrid {
namespace {

/// An instance is a number, and a solution is worth its first entry more than that.
class OwnProblems : public ProgramTest {
 protected:
  OwnProblems() {
    write_file("check.sh", R"(read -r base <"$1"; first=$(tr -dc 0-9- <"$2")
[ "$first" -ge 0 ] || { echo "it is negative" >&2; exit 1; }
echo "looks fine"; echo "{\"objective\": $((base + first)), \"first\": $first}")");
    write_file("draw.sh", "echo $(($1 + $2 % 10))");
    write_file("data/a.dat", "-7\n");
  }

  static void write_own_job(const std::string& keys,
                            const std::string& instances = "n = [100, 200]\ncount = 2",
                            const std::string& answer = R"({"solution": [{k}]})") {
    write_file("job.toml",
               fmt::format(
                   "[problem]\nname = 'toy'\nsense = 'min'\n{}\n[[instances]]\n{}\n[[algorithms]]\n"
                   "label = 'k{{k}}'\ncommand = ['echo', '{}']\nk = [1, 3]\n",
                   keys, instances, answer));
  }

  const std::string check = "check = ['sh', 'check.sh', '{instance}', '{solution}']\n";
  const std::string generate = "generate = ['sh', 'draw.sh', '{n}', '{seed}']\n";
  const std::string files = "files = ['data/*']";
};

TEST_F(OwnProblems, EveryCommandWorksOnGeneratedInstancesAndFiles) {
  write_own_job(check + generate + "metrics = ['first']",
                "n = [100, 200]\ncount = 2\n[[instances]]\n" + files);
  EXPECT_THAT(shell("ranks 2 run job.toml"), ends_saying(0, "10 of 10 runs done (10 ok)"));
  EXPECT_EQ(rows(), rows_of_a_plain_run());
  EXPECT_EQ(outcomes().back().objective, -4);
  EXPECT_THAT(shell("fairgrid verify results/job.h5"),
              ends_saying(0, "10 of 10 rows checked, 0 wrong"));
  EXPECT_THAT(shell("fairgrid compare results/job.h5 k1 k3"), ends_saying(0, "wins 5, ties 0"));
  EXPECT_THAT(shell("fairgrid report results/job.h5 --metric first --by n --format csv"),
              ends_saying(0, "100,2,1,3"));
  EXPECT_THAT(shell("fairgrid report results/job.h5 --plots plots -o a.html"), ends(0, ""));
  EXPECT_THAT(
      shell(
          "fairgrid replay results/job.h5 $(fairgrid export results/job.h5 | sed -n '2s/,.*//p')"),
      ends_saying(0, "The solution is the same"));
  EXPECT_THAT(shell("fairgrid generate job.toml n=100 --seed 0x$(fairgrid export results/job.h5 | "
                    "sed -n 2p | cut -d, -f3)"),
              ends(0, fmt::format("{}\n", outcomes()[0].objective - 1)));
}

TEST_F(OwnProblems, FilesPassUnreadAndAreKeyedByContent) {
  write_file("data/a.dat", std::string("PK\3\4\0\0\0\0\0\0\0\0\0\xFF\r\n", 16));
  write_own_job(
      "check = ['sh', '-c', 'cmp \"$0\" data/* && echo \"{\\\"objective\\\": ${#0}}\"', "
      "'{instance}']",
      files);
  EXPECT_THAT(shell("fairgrid run job.toml"), ends_saying(0, "(2 ok)"));
  EXPECT_THAT(shell("mv data/a.dat data/b.dat; fairgrid plan job.toml"), ends_saying(0, "0 to do"));
  EXPECT_THAT(shell("echo >>data/b.dat; fairgrid plan job.toml"), ends_saying(0, "2 to do"));
}

TEST_F(OwnProblems, TheRowSaysWhatTheCheckDid) {
  write_own_job(check, files, R"({"solution": [-{k}]})");
  EXPECT_THAT(shell("fairgrid run job.toml"),
              ends_saying(1, "the check refused the solution: it is negative"));
  EXPECT_EQ(outcomes()[0].status, Status::invalid);
  for (const auto& [script, message] :
       std::map<std::string, std::string>{{"kill -SEGV $$", "the check crashed"},
                                          {"no-such-tool", "the check crashed"},
                                          {"echo 12", "the check failed"},
                                          {"sleep 60", "the check did not end"}}) {
    write_file("check.sh", script);
    write_own_job(check + (script == "sleep 60" ? "check_time = '100ms'" : ""), files);
    EXPECT_THAT(shell("rm results/job.h5; fairgrid run job.toml"), ends_saying(1, message));
    EXPECT_EQ(outcomes()[0].status, Status::error);
  }
}

TEST_F(OwnProblems, TheCheckIsOutsideTheRunsLimit) {
  write_file("check.sh", "sleep 2.5; echo '{\"objective\": 1}'");
  write_own_job(check + "[limits]\ntime = '1s'", files);
  EXPECT_THAT(shell("fairgrid run job.toml --only algorithm=k1"), ends_saying(0, "(1 ok)"));
}

TEST_F(OwnProblems, AnEditedCheckOrGeneratorMakesItsRowsStale) {
  write_own_job(check + generate, "n = 100\n[[instances]]\n" + files);
  ASSERT_THAT(shell("fairgrid run job.toml"), ends(0));
  EXPECT_THAT(shell("echo 'echo 5' >draw.sh; fairgrid report results/job.h5"),
              ends_saying(0, "2 rows are stale: 2 of k1, k3, since draw.sh has changed"));
  EXPECT_THAT(shell("fairgrid verify results/job.h5"), ends_saying(1, "gives another instance"));
  EXPECT_THAT(shell("echo >>check.sh; fairgrid status results/job.h5"),
              ends_saying(0, "4 rows are stale"));
  EXPECT_THAT(shell("fairgrid run job.toml --rerun-stale"), ends(0, Not(HasSubstr("stale"))));
  EXPECT_EQ(outcomes()[0].objective, 6);
}

TEST_F(OwnProblems, AGeneratorThatIgnoresItsSeedIsFoundOut) {
  write_file("draw.sh", "echo $$");
  write_own_job(check + generate, "n = 1");
  EXPECT_THAT(shell("fairgrid run job.toml --only algorithm=k1; fairgrid run job.toml; fairgrid "
                    "report results/job.h5"),
              ends_saying(0, "the runs were given different files"));
}

TEST_F(OwnProblems, WithNoCheckEveryReportSaysSo) {
  write_own_job("", files, R"({"objective": {k}.5, "bound": 1.5})");
  EXPECT_THAT(shell("fairgrid run job.toml"), ends_saying(0, "unchecked"));
  EXPECT_EQ(outcomes()[1].objective, 3.5);
  for (const char* format : {"text", "markdown", "latex", "csv", "html"}) {
    EXPECT_THAT(shell(fmt::format("fairgrid report results/job.h5 --format {}", format)),
                ends_saying(0, "unchecked"));
  }
  EXPECT_THAT(shell("fairgrid compare results/job.h5 k1 k3 --json"), ends_saying(0, "unchecked"));
  EXPECT_THAT(shell("fairgrid verify results/job.h5"), ends_saying(2, "has no check"));
  write_own_job("", files);
  EXPECT_THAT(shell("fairgrid run job.toml"), ends_saying(1, "must state its \"objective\""));
}

TEST_F(OwnProblems, AParameterMayChangeItsKind) {
  write_file("draw.sh", "echo 1");
  for (const char* values : {"n = 1", "n = [1, -0.5]", "n = [1, 'many']"}) {
    write_own_job(check + generate, values);
    EXPECT_THAT(shell("fairgrid run job.toml"), ends_saying(0, "2 runs to do"));
  }
  EXPECT_THAT(shell("fairgrid verify results/job.h5"), ends_saying(0, "6 of 6 rows checked"));
}

TEST_F(OwnProblems, FaultsInTheTableNameTheirCause) {
  write_own_job(check);
  EXPECT_THAT(shell("fairgrid plan job.toml"), ends_saying(2, "toy has no generator"));
  write_own_job(check + generate, "m = 3");
  EXPECT_THAT(shell("fairgrid plan job.toml"), ends_saying(2, "unknown key 'm'"));
  write_own_job("generate = ['x', '{status}']", "status = 3");
  EXPECT_THAT(shell("fairgrid plan job.toml"), ends_saying(2, "cannot be called 'status'"));
  write_own_job(check + "[[tables]]\nmetric = 'gapp'", files);
  EXPECT_THAT(shell("fairgrid plan job.toml"),
              ends_saying(2, ":6: unknown metric 'gapp'; did you mean 'gap'"));
}

}  // namespace
}  // namespace fairgrid
