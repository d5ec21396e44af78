#include <set>

#include "tests/engine/program_test.hpp"

namespace fairgrid {
namespace {

using ::testing::Each;
using ::testing::Field;

class TunedJobs : public ProgramTest {
 protected:
  /// The solver has the instance's number in $size, and the parameters in $x and $mode. It notes
  /// each start in the file `starts`.
  static void write_tuned_job(const std::string& solver, const std::string& tune,
                              const std::string& rest = "") {
    write_file("solver.sh",
               "read -r size <$1; seed=$2 x=$3 mode=$4; echo $size $2 $3 $4 >>starts\n" + solver);
    ASSERT_THAT(shell("mkdir -p in/train in/test; for i in 1 2 3 4 5 6; do "
                      "echo $i >in/train/$i; echo 1$i >in/test/$i; done"),
                ends(0));
    write_file("job.toml", R"([problem]
name = 'toy'
sense = 'min'
[[instances]]
files = ['in/{set}/*']
[[algorithms]]
label = 'mine'
command = ['sh', 'solver.sh', '{instance}', '{seed}', '{x}', '{mode}']
watch = []
[algorithms.tune]
on = { set = 'train' }
parameters.x = { integer = [0, 100], default = 10 }
parameters.mode = { categorical = ['a', 'b', 'c'], default = 'a' }
)" + tune + '\n' + rest);
  }

  static TuningState state(const std::string& path = "results/job.h5") {
    return ResultsFile(path).job().tunings.at(0).state;
  }
  static std::int64_t best_x() { return std::get<std::int64_t>(*state().leader.find("x")); }
  static std::int64_t starts() { return std::ranges::count(bytes_of("starts"), '\n'); }

  /// All that must not depend on where and when it ran.
  static std::string course(const std::string& path = "results/job.h5") {
    std::string text;
    for (const auto& steps : {state(path).leads, state(path).ablation}) {
      for (const TuningState::Milestone& step : steps)
        text += fmt::format("{} {} {}\n", step.runs, step.parameters, step.goal.value_or(-1));
    }
    return fmt::format("{}{}", text, fmt::join(rows(path), "\n"));
  }

  const std::string bowl = R"sh([ $mode = b ] && off=0 || off=300
echo "{\"objective\": $((1000 + size * 50 + (x - 70) * (x - 70) + off + (seed + x) % 9))}")sh";
};

TEST_F(TunedJobs, TheWinnerRunsOnTheOtherInstancesAndExplainsItself) {
  write_tuned_job(bowl, "budget = 150");
  ASSERT_THAT(shell("fairgrid run job.toml"), ends_saying(0, "6 of 6 runs done"));
  EXPECT_NEAR(best_x(), 70, 4);
  EXPECT_THAT(outcomes(), Each(Field(&Outcome::objective, ::testing::Gt(1500))));
  EXPECT_LE(state().runs, 150);
  const std::vector<Trial> trials = ResultsFile("results/job.h5").trials();
  EXPECT_EQ(std::ssize(trials) + 6, starts());
  for (const Trial& trial : trials)
    EXPECT_THAT(trial.source, HasSubstr(trial.purpose == "test" ? "in/test" : "in/train"));

  EXPECT_THAT(shell("fairgrid tuned results/job.h5 --json"),
              ends_saying(0, fmt::format(R"({{"mine": {{"x": {}, "mode": "b"}}}})", best_x())));
  EXPECT_THAT(shell("fairgrid report results/job.h5"),
              ends(0, AllOf(HasSubstr("beats the defaults on 6 and loses on 0"),
                            HasSubstr("against the budget spent"), HasSubstr("mode=b  "))));
  EXPECT_THAT(shell("fairgrid tuned results/job.h5 mien"), ends_saying(2, "did you mean 'mine'"));
  EXPECT_THAT(shell("{ head -n 5 job.toml; fairgrid tuned results/job.h5; } >pasted.toml\n"
                    "fairgrid run pasted.toml; tail -n 1 starts"),
              ends(0, AllOf(HasSubstr("12 ok"), HasSubstr(fmt::format(" {} b\n", best_x())))));

  const std::int64_t before = starts();
  EXPECT_THAT(shell("fairgrid run job.toml && fairgrid run job.toml --check"), ends(0));
  EXPECT_EQ(starts(), before);
}

TEST_F(TunedJobs, TheCourseIsTheSameOnAnyRanksAndAfterAKill) {
  write_tuned_job(
      "[ -e block ] && [ $(wc -l <starts) -gt 50 ] && touch blocked && sleep 100\n" + bowl,
      "budget = 100");
  ASSERT_THAT(shell("fairgrid run job.toml -o plain.h5"), ends(0));
  const std::int64_t plain_starts = starts();
  ASSERT_THAT(shell(R"(mpirun --oversubscribe -n 7 "$FAULTY" run job.toml -o seven.h5)"), ends(0));
  EXPECT_EQ(course("seven.h5"), course("plain.h5"));
  EXPECT_THAT(ResultsFile("seven.h5").trials(),
              ::testing::Contains(Field(&Trial::purpose, "ahead")));

  EXPECT_THAT(shell(R"sh(rm starts; touch block; "$FAULTY" run job.toml & await '[ -e blocked ]'
      await 'fairgrid status results/job.h5 | grep "the leader has"'
      await '(fairgrid run job.toml --check; true) | grep "after 50 trials"'; kill -KILL $!; wait; rm block
      fairgrid run job.toml --check)sh"),
              ends_saying(75, "tuning is still to do"));
  ASSERT_THAT(shell("fairgrid run job.toml"), ends(0));
  EXPECT_EQ(course(), course("plain.h5"));
  EXPECT_EQ(starts(), plain_starts + 1);
}

TEST_F(TunedJobs, ALargerBudgetGoesOnFromTheSmaller) {
  write_tuned_job(bowl, "budget = 120");
  ASSERT_THAT(shell("fairgrid run job.toml -o plain.h5"), ends(0));
  write_tuned_job(bowl, "budget = 60");
  ASSERT_THAT(shell("fairgrid run job.toml; rm starts"), ends(0));
  write_tuned_job(bowl, "budget = 120");
  ASSERT_THAT(shell("fairgrid run job.toml"), ends(0));
  EXPECT_EQ(course(), course("plain.h5"));
  EXPECT_LE(starts(), 60 + 6);
}

TEST_F(TunedJobs, NeitherACrashNorAFalseBoundWins) {
  for (const char* tempting : {R"([ $size = 3 ] && kill -SEGV $$; echo '{"objective": 1}')",
                               R"(echo '{"objective": 100, "bound": 100}')"}) {
    write_tuned_job(fmt::format(R"sh(if [ $x -gt 40 ]; then {}
        else echo "{{\"objective\": $((size % 2 ? 500 - x : 99))}}"; fi)sh",
                                tempting),
                    "budget = 100");
    ASSERT_THAT(shell("rm -rf results; fairgrid run job.toml"), ends(0));
    EXPECT_LE(best_x(), 40) << tempting;
  }
}

TEST_F(TunedJobs, ASolverThatNeverAnswersIsReportedAndHasNoWinner) {
  write_tuned_job("echo no licence >&2; exit 3", "budget = 5000");
  EXPECT_THAT(shell("fairgrid run job.toml"),
              ends(1, AllOf(HasSubstr("Tuning mine failed"), HasSubstr("no licence"))));
  EXPECT_LT(starts(), 150);
  EXPECT_THAT(shell("fairgrid tuned results/job.h5"), ends(1));
}

TEST_F(TunedJobs, ARunThatCanNoLongerWinOnTimeIsCutShort) {
  write_tuned_job(R"([ $mode = a ] || sleep 100; echo '{"objective": 1}')",
                  "budget = 40\ngoal = 'wall_seconds'", "[limits]\ntime = '1s'");
  ASSERT_THAT(shell("fairgrid run job.toml"), ends(0));
  EXPECT_EQ(to_text(*state().leader.find("mode")), "a");
  const auto is_cut = [](const Trial& trial) {
    return trial.status == "timeout" && trial.cap_seconds < 1;
  };
  EXPECT_THAT(ResultsFile("results/job.h5").trials(),
              ::testing::Contains(::testing::Truly(is_cut)));
}

TEST_F(TunedJobs, TheBudgetMayBeATimeAndTheGoalAMetric) {
  write_tuned_job(R"(sleep 0.02; echo "{\"objective\": $x, \"merit\": $x}")",
                  "budget = '1s'\ngoal = 'merit'\nbetter = 'higher'");
  ASSERT_THAT(shell("sed -i '/^watch/a metrics = [\"merit\"]' job.toml; fairgrid run job.toml"),
              ends(0));
  EXPECT_GE(best_x(), 10);
  EXPECT_GT(state().seconds, 0.9);
  EXPECT_LE(state().runs, 51);
}

TEST_F(TunedJobs, ShardsOfABuiltInAlgorithmMergeIntoTheSameResults) {
  write_job("n = [20, 30]\nm = 4\ncount = 4",
            {lpt,
             "name = 'probabilistic'\nrestarts = 3\ntune = { on = { n = 20 }, budget = 30, "
             "parameters = { k = { integer = [2, 6] } } }"});
  const std::vector<std::string> plain = rows_of_a_plain_run();
  ASSERT_EQ(plain.size(), 8);
  ASSERT_THAT(shell("for i in 0 1; do fairgrid run job.toml --shard $i/2 -o $i.h5; done\n"
                    "fairgrid merge 0.h5 1.h5 -o all.h5 && fairgrid verify all.h5"),
              ends(0));
  EXPECT_EQ(rows("all.h5"), plain);
  EXPECT_GE(ResultsFile("all.h5").trials().size(), ResultsFile("plain.h5").trials().size());
}

}  // namespace
}  // namespace fairgrid
