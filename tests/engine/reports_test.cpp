#include "tests/engine/program_test.hpp"

namespace fairgrid {
namespace {

using Reports = ProgramTest;

TEST_F(Reports, TheMainJobReproducesTableIV) {
  ASSERT_THAT(shell("ranks 2 run \"$SOURCE\"/jobs/machine-covering.toml -o main.h5 --only "
                    "algorithm=LPT,MFP,P2,P3,P4,P5,P6"),
              ends(0));
  std::istringstream figures(shell("fairgrid report main.h5 --format csv 2>/dev/null | grep -A2 "
                                   "'Table IV. Perc' | tail -n 1 | tr , ' '")
                                 .said);
  int instances = 0;
  figures >> instances;
  EXPECT_EQ(instances, 1650);
  for (const double in_the_paper : {16.2, 16.1, 41.6, 52.2, 58.5, 68.2, 84.3}) {
    double ours = 0;
    double published = 0;
    figures >> ours >> published;
    EXPECT_EQ(published, in_the_paper);
    EXPECT_NEAR(ours, in_the_paper, 5);
  }
}

TEST_F(Reports, WhatIsLeftOutIsCountedWithItsCause) {
  // With fewer jobs than machines every objective is zero; the command fails on all but n = 3.
  write_job("n = [1, 3, 4]\nm = 2\ncount = 2", {lpt, R"(label = 'fixed'
command = ['echo', '{"solution": [0, 0, 0]}'])"});
  ASSERT_THAT(shell("fairgrid run job.toml --only n=1,3; fairgrid run job.toml --count 1 --only "
                    "algorithm=lpt"),
              ends(0));
  const Ran table = shell("fairgrid report results/job.h5 --by n --metric gap");
  EXPECT_THAT(table,
              ends(0, AllOf(HasSubstr("Left out 3 of 5 instances"),
                            HasSubstr("2 for fixed (failed)"), HasSubstr("1 for fixed (not run)"),
                            HasSubstr("1 instance of the job, not run yet"),
                            HasSubstr("9 of its 12 runs"))));
  EXPECT_THAT(
      shell("fairgrid report results/job.h5 --metric best --format csv"),
      ends(0, AllOf(HasSubstr("4,100,0\n"), HasSubstr("2 failed runs, counted as misses"))));
  EXPECT_THAT(shell("fairgrid report results/job.h5 --metric ratio --reference fixed"),
              ends_saying(0, "Not shown (a division by zero): lpt"));
  for (const char* format : {"text", "markdown", "latex", "csv", "html"}) {
    EXPECT_THAT(
        shell(fmt::format("fairgrid report results/job.h5 --format {}", format)),
        ends(0, AllOf(HasSubstr("fixed"),
                      Not(::testing::ContainsRegex("[^A-Za-z]([Nn]a[Nn]|[Ii]nf)[^A-Za-z]")))))
        << format;
  }
}

TEST_F(Reports, TimesFromOversubscribedCoresGetAWarning) {
  write_job(small_grid, {lpt});
  EXPECT_THAT(shell("fairgrid run job.toml --count 1; fairgrid report results/job.h5"),
              ends(0, Not(HasSubstr("oversubscribed"))));
  EXPECT_THAT(
      shell("taskset -c 0 mpirun --oversubscribe --bind-to none -n 2 \"$FAULTY\" run job.toml; "
            "fairgrid report results/job.h5"),
      ends_saying(0, "oversubscribed"));
}

TEST_F(Reports, UsersTextStaysText) {
  write_job(small_grid,
            {probabilistic, lpt + "\nlabel = \"=<script>&_%s|'`touch hit`'\\n\\\\input{x}\""});
  ASSERT_THAT(shell("fairgrid run job.toml"), ends(0));
  const auto report = [](const std::string& options) {
    return shell("fairgrid report results/job.h5 " + options);
  };
  EXPECT_THAT(report("--format html --plots plots --plot-sources"),
              ends(0, AllOf(HasSubstr("=&lt;script&gt;&amp;_"), HasSubstr("<svg"),
                            Not(HasSubstr("<script>&")))));
  EXPECT_THAT(report("--format latex"),
              ends(0, AllOf(HasSubstr(R"(\&\_\%s)"), Not(HasSubstr("\\input")))));
  EXPECT_THAT(report("--format markdown"), ends_saying(0, R"(=&lt;script&gt;&amp;\_%s\|)"));
  EXPECT_THAT(report("--format csv --by n"), ends_saying(0, ",\"'=<script>"));
  EXPECT_THAT(shell("fairgrid export results/job.h5"), ends_saying(0, ",\"'=<script>"));
  EXPECT_THAT(
      shell("cd plots; rm *.pdf; gnuplot *.gp && LC_ALL=C && echo *.pdf"),
      ends_saying(0, "gap-time.pdf gaps.pdf profile.pdf proven.pdf ranks.pdf scatter.pdf time"));
  EXPECT_THAT(shell("find . -name hit"), ends(0, ""));
}

TEST_F(Reports, TheTablesComeWithoutGnuplot) {
  write_job(small_grid, {lpt});
  EXPECT_THAT(
      shell("fairgrid run job.toml; PATH=/nowhere \"$FAULTY\" report results/job.h5 --format html"),
      ends(0, AllOf(HasSubstr("install gnuplot"), HasSubstr("<table>"))));
}

TEST_F(Reports, ARunningJobIsReportedWithoutAMerge) {
  write_file("once.sh", R"([ -e ran ] && sleep 60; touch ran; echo '{"solution": [0, 1]}')");
  write_job("n = 2\nm = 2\ncount = 2", {"label = 'once'\ncommand = ['sh', 'once.sh']"});
  EXPECT_THAT(shell(R"sh("$FAULTY" run job.toml & await_rows results/job.h5; mkdir tmp
      TMPDIR=tmp fairgrid report results/job.h5; fairgrid export results/job.h5 | grep -c ,once,
      ls tmp; ls results/*.h5; kill $!; wait)sh"),
              ends(0, AllOf(HasSubstr("1 of its 2 runs are done"),
                            HasSubstr("its rows so far.\n1\nls: cannot access"))));
}

TEST_F(Reports, BestKnownValuesTravelInTheResults) {
  write_file("a.txt", "3 3 2 2 2");
  write_file("job.toml",
             "problem = 'machine-covering'\nbest_known = 'best.csv'\n[[instances]]\n"
             "files = ['a.txt']\nmachines = 2\n[[algorithms]]\nname = 'auto'");
  write_file("best.csv", "source,objective\na.txt,6");
  ASSERT_THAT(shell("fairgrid run job.toml"), ends(0));
  write_file("best.csv", "source,objective\na.txt,5\nb.txt,7");
  EXPECT_THAT(shell("fairgrid run job.toml; rm best.csv; fairgrid report results/job.h5"),
              ends(0, AllOf(HasSubstr("left out 1 row on no instance"),
                            HasSubstr("1 new best value and 1 newly closed instance"),
                            HasSubstr("-20.000"))));
}

TEST_F(Reports, TwoFilesAreComparedRunByRun) {
  write_job(small_grid, {"name = 'multifit'\nlabel = 'mine'", lpt});
  ASSERT_THAT(shell("fairgrid run job.toml -o old.h5"), ends(0));
  write_job(small_grid, {"name = 'auto'\nlabel = 'mine'", lpt});
  ASSERT_THAT(shell("fairgrid run job.toml -o new.h5"), ends(0));
  EXPECT_THAT(shell("fairgrid compare old.h5 new.h5 --fail-if-worse"),
              ends(0, AllOf(HasSubstr("lpt, on 40 instances: 0 better, 0 worse"),
                            HasSubstr("  better on n="))));
  EXPECT_THAT(shell("fairgrid compare new.h5 old.h5 mine --json --fail-if-worse"),
              ends(1, AllOf(HasSubstr(R"({"better": 0, )"), Not(HasSubstr("lpt")))));
  EXPECT_THAT(shell("fairgrid compare new.h5 old.h5"), ends_saying(0, "  worse on n="));
  EXPECT_THAT(shell("fairgrid compare new.h5 old.h5 mien"), ends_saying(2, "did you mean 'mine'"));
  EXPECT_THAT(shell("fairgrid compare new.h5 mine"), ends_saying(2, "two labels"));
  EXPECT_THAT(shell("fairgrid compare new.h5 mien lpt"), ends_saying(2, "did you mean 'mine'"));
}

TEST_F(Reports, AJobsOwnColumnKeepsTheNameOfANewerMetric) {
  write_job("n = 2\nm = 2", {R"(label = 'a'
command = ['echo', '{"solution": [0, 1], "par2": 42}']
metrics = ['par2'])"});
  EXPECT_THAT(
      shell("fairgrid run job.toml; fairgrid report results/job.h5 --metric par2 --format csv"),
      ends_saying(0, "1,42\n"));
}

}  // namespace
}  // namespace fairgrid
