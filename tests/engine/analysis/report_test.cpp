#include "engine/analysis/report.hpp"

#include <gmock/gmock.h>

#include "engine/analysis/changes.hpp"
#include "engine/analysis/charts.hpp"
#include "engine/analysis/findings.hpp"
#include "engine/analysis/known_values.hpp"
#include "io/render/times.hpp"
#include "tests/support/scratch_folder.hpp"
#include "tests/support/stored_rows.hpp"

namespace fairgrid {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Pair;
using ::testing::ThrowsMessage;

/// Files a.txt, b.txt and so on, on which higher is better.
class Report : public ::testing::Test {
 protected:
  static std::string job_of(int files, const std::vector<std::string>& algorithms,
                            const std::string& top = "") {
    std::string job =
        top + "\nproblem = 'machine-covering'\n[[instances]]\nmachines = 2\nfiles = [";
    for (int file = 0; file < files; ++file) {
      const std::string name = std::string(1, static_cast<char>('a' + file)) + ".txt";
      write_file(name, "9 4 7 " + std::to_string(20 + file));
      job += "'" + name + "',";
    }
    job += "]\n";
    for (const std::string& name : algorithms) job += "[[algorithms]]\nname = '" + name + "'\n";
    return job;
  }

  static Dataset stored(const std::string& job, const std::vector<Outcome>& rows) {
    testing::store_rows("a.h5", testing::plan_of(job), rows);
    return Dataset(ResultsFile("a.h5"));
  }

  static std::string known_job(int files, const std::string& csv) {
    write_file("best.csv", csv);
    return job_of(files, {"lpt"}, "best_known = 'best.csv'");
  }

  static std::vector<std::string> listed(const ReportTable& table) {
    std::vector<std::string> rows;
    rows.reserve(table.rows.size());
    for (const ReportTable::Row& row : table.rows)
      rows.push_back(row.keys[0].substr(0, 1) + ' ' + row.keys[1]);
    return rows;
  }

  static Outcome ends_at(double objective, double bound = missing, double seconds = 1) {
    return {.wall_seconds = seconds,
            .cpu_seconds = seconds,
            .objective = objective,
            .bound = bound,
            .optimal = objective == bound};
  }

 private:
  testing::ScratchFolder folder_;
};

TEST_F(Report, ListsAdvancesAndContradictionsBesideKnownValues) {
  const Dataset data = stored(
      known_job(
          9,
          "Source,Objective,Bound\na.txt,10,20\nb,10,20\n./c.txt,10,20\nd.txt,10,10\ne.txt,10,12\n"
          "f.txt,10,\ng.txt,10.12,20\nh.txt,10,12\n"),
      {ends_at(11), ends_at(9, 10), ends_at(15, 15), ends_at(10, 10), ends_at(13), ends_at(8, 9),
       ends_at(10.124), ends_at(12), ends_at(99, 99)});
  const KnownValueNews news = hold_against_known(data);
  EXPECT_THAT(listed(news.advances),
              ElementsAre("a new best", "b closed", "c new best, closed", "h new best, closed"));
  EXPECT_THAT(listed(news.contradictions),
              ElementsAre("e beats the known bound", "f rules out the known solution"));
  EXPECT_THAT(warnings_for(ResultsFile("a.h5"), data),
              ElementsAre(HasSubstr("contradicted by 2 rows")));
  const ReportTable gaps = make_table(data, {.metric = "known-gap", .statistic = "min"});
  EXPECT_EQ(gaps.rows[0].figures[1].estimate->value, -50);
  EXPECT_THAT(gaps.notes, ElementsAre(HasSubstr("1 for lpt (no best known value)")));
}

TEST_F(Report, RefusesKnownValuesThatAreInDoubt) {
  for (const auto& [csv, cause] : std::map<std::string, std::string>{
           {"name,best\na.txt,1", "needs the columns"},
           {"source;objective\na.txt;1,200", "best.csv:2: the objective must be a plain number"},
           {"source,objective\na.txt,1,200", "more cells than the header"},
           {"source,objective,bound\na.txt,9,8", "better than the bound"},
           {"source,objective\nz.txt,1", "no row gives a value"}}) {
    const std::string job = known_job(1, csv);
    EXPECT_THAT([&] { testing::plan_of(job); }, ThrowsMessage<InputError>(HasSubstr(cause)));
  }
  std::string job = known_job(1, "source,objective\na.txt,1");
  job.replace(job.find("machines = 2"), 12, "machines = [2, 3]");
  EXPECT_THAT([&] { testing::plan_of(job); },
              ThrowsMessage<InputError>(HasSubstr("stands for 2 instances")));
  write_file("best.csv", "source,m,objective\na.txt,2,20\na.txt,3,9");
  EXPECT_EQ(testing::plan_of(job).job().best_known.size(), 2);
}

TEST_F(Report, SaysWhoIsBestByHowMuchAndHowSurely) {
  const auto findings = [](int files, const Outcome& first, const Outcome& second) {
    std::vector<Outcome> rows;
    for (int file = 0; file < files; ++file) rows.insert(rows.end(), {first, second});
    const Dataset data = stored(job_of(files, {"lpt", "auto"}), rows);
    return findings_of(data, Contest(data));
  };
  EXPECT_THAT(
      findings(12, ends_at(90), ends_at(100, 100, 7.9e-6)),
      ElementsAre("auto finds the best solutions: its mean gap to the best is 0%, against 10% for "
                  "the runner-up, lpt.",
                  HasSubstr("on 12 of 12 instances and worse on none, which is very unlikely"),
                  "auto proves all of its solutions optimal, and takes 7.9 µs of CPU time a run."));
  EXPECT_THAT(findings(3, ends_at(90), ends_at(100))[1],
              HasSubstr("may be chance (sign test, p = 0.25)"));
  EXPECT_THAT(findings(3, ends_at(9), ends_at(9, 9))[0],
              HasSubstr("auto ranks higher by its proofs: it proves 100% optimal, against 0%"));
  EXPECT_THAT(findings(3, ends_at(9), ends_at(9, 10, 2))[0],
              HasSubstr("lpt ranks higher by its time: 1.00 s against 2.00 s"));
  EXPECT_THAT(findings(3, ends_at(9), {.status = Status::crash}).back(),
              HasSubstr("auto failed or was disproved in 3 of its 3 runs"));
}

TEST_F(Report, SaysWhenTheMeanTimeDisagreesWithTheRanks) {
  std::vector<Outcome> rows;
  for (int file = 0; file < 5; ++file)
    rows.insert(rows.end(), {ends_at(9, 9, file == 0 ? 96 : 1), ends_at(9, 9, 2)});
  const Dataset data = stored(job_of(5, {"lpt", "auto"}), rows);
  EXPECT_THAT(findings_of(data, Contest(data))[0],
              HasSubstr("The mean time disagrees: 20.0 s against 2.00 s"));
}

TEST_F(Report, ListsWhatChangedBetweenTwoFiles) {
  const Outcome crash{.status = Status::crash};
  const Dataset before = stored(
      job_of(5, {"lpt"}), {ends_at(5), ends_at(5, 5), ends_at(5), crash, ends_at(5, 9, 1e-4)});
  const Dataset after = stored(job_of(6, {"lpt"}), {ends_at(6, 9, 2), ends_at(4, 9, 0.5), crash,
                                                    ends_at(1), ends_at(5, 9, 9e-4), ends_at(1)});
  const Changes changes = changes_between(before, after, std::nullopt);
  const auto names = [](const std::vector<Change>& list) {
    std::string letters;
    for (const Change& change : list) letters += change.instance[0];
    return letters;
  };
  const LabelChanges& lpt = changes.labels.at(0);
  EXPECT_THAT((std::vector{names(lpt.better), names(lpt.worse), names(lpt.faster),
                           names(lpt.slower), names(lpt.proofs_lost)}),
              ElementsAre("da", "cb", "b", "a", "b"));
  EXPECT_DOUBLE_EQ(lpt.time_ratio.value(), std::cbrt(9));
  EXPECT_THAT(changes.notes, ElementsAre(HasSubstr("1 instance that only the new file has")));
}

TEST_F(Report, TheGapCurveIsTheMedianWithinItsQuartiles) {
  std::vector<Outcome> rows;
  for (const double first : {50, 60, 70, 80, 90}) {
    rows.push_back(ends_at(100, missing, 8));
    rows.back().origin.emplace();
    rows.back().trace = {{1, first}, {4, 100}};
  }
  const std::vector<Chart> charts = make_charts(stored(job_of(5, {"lpt"}), rows), {});
  const Chart::Series& series = find_named(charts, "gap-time", "chart").series.at(0);
  EXPECT_THAT(series.points.front(), Pair(1, 30));
  EXPECT_THAT(series.band.front(), Pair(20, 40));
  for (const auto& [seconds, gap] : series.points) EXPECT_EQ(gap, seconds < 4 ? 30 : 0);
}

TEST_F(Report, TheRankDiagramJoinsWhatCannotBeToldApart) {
  std::vector<Outcome> rows;
  for (int file = 0; file < 6; ++file)
    rows.insert(rows.end(), {ends_at(1), ends_at(3), ends_at(2)});
  const Chart chart = make_charts(stored(job_of(6, {"lpt", "auto", "multifit"}), rows), {}).at(1);
  EXPECT_EQ(chart.series.at(0).label, "auto");
  EXPECT_THAT(chart.cliques, ElementsAre(Pair(1, 2), Pair(2, 3)));
  // Table 5 of Demšar (2006).
  for (const auto& [count, quantile] :
       std::map<int, double>{{2, 1.960}, {3, 2.343}, {6, 2.850}, {10, 3.164}})
    EXPECT_NEAR(critical_difference(count, 14) / std::sqrt(count * (count + 1) / 84.0), quantile,
                1e-3);
}

TEST(TimeText, TakesTheUnitThatSuits) {
  for (const auto& [seconds, text] : std::map<double, std::string>{{0, "0 s"},
                                                                   {4e-7, "400 ns"},
                                                                   {7.9e-6, "7.9 µs"},
                                                                   {9.996e-4, "1.0 ms"},
                                                                   {0.035, "35 ms"},
                                                                   {0.9999, "1.00 s"},
                                                                   {12.34, "12.3 s"},
                                                                   {3600, "3600 s"}})
    EXPECT_EQ(time_text(seconds), text);
}

}  // namespace
}  // namespace fairgrid
