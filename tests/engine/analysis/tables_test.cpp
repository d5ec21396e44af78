#include "engine/analysis/tables.hpp"

#include <gmock/gmock.h>

#include "engine/analysis/charts.hpp"
#include "tests/support/scratch_folder.hpp"
#include "tests/support/stored_rows.hpp"

namespace fairgrid {
namespace {

using ::testing::DoubleEq;
using ::testing::ElementsAre;
using ::testing::Pair;

/// Two algorithms on n = 10, 20 times m = 2, 3. Higher is better.
class Analysis : public ::testing::Test {
 protected:
  static Dataset dataset(const std::vector<double>& objectives) {
    std::vector<Outcome> rows;
    rows.reserve(objectives.size());
    for (const double objective : objectives) {
      rows.push_back({.cpu_seconds = static_cast<double>(rows.size() + 1),
                      .objective = objective,
                      .bound = 100,
                      .optimal = objective == 100});
    }
    testing::store_rows(
        "a.h5",
        testing::plan_of("problem = 'machine-covering'\n[[instances]]\nn = [10, 20]\nm = [2, 3]\n"
                         "[[algorithms]]\nname = 'lpt'\n[[algorithms]]\nname = 'multifit'"),
        rows);
    return Dataset(ResultsFile("a.h5"));
  }

  [[nodiscard]] std::vector<double> figures(const TableSpec& spec) const {
    std::vector<double> all;
    for (const ReportTable::Row& row : make_table(data_, spec).rows) {
      for (const auto& figure : std::span(row.figures).subspan(1))
        all.push_back(figure.estimate.value().value);
    }
    return all;
  }

  static Chart chart(const Dataset& data, const std::string& name) {
    const std::vector<Chart> charts = make_charts(data, {"lpt", "multifit"});
    return find_named(charts, name, "chart");
  }

  testing::ScratchFolder folder_;
  Dataset data_ = dataset({100, 80, 50, 100, 40, 50, 100, 100});
};

TEST_F(Analysis, AcrossGivesAGroupOfColumnsForEachValue) {
  EXPECT_THAT(figures({.by = {"m"}, .across = {"n"}}),
              ElementsAre(100, 80, 40, 50, 50, 100, 100, 100));
  EXPECT_EQ(make_table(data_, {.across = {"n"}}).columns.back().group, "n=20");
}

TEST_F(Analysis, WhereKeepsInstancesThatPassEveryFilter) {
  EXPECT_THAT(figures({.where = {{"m", {"2"}}}}), ElementsAre(70, 65));
  EXPECT_THAT(figures({.where = {{"m", {"2", "3"}}, {"n", {"10"}}}}), ElementsAre(75, 90));
}

TEST_F(Analysis, AGapIsRelativeToTheBestOrToItsOwnObjective) {
  EXPECT_THAT(figures({.metric = "gap", .by = {"n"}}), ElementsAre(25, 10, 10, 0));
  EXPECT_THAT(figures({.metric = "gap", .relative_to = "own", .by = {"n"}}),
              ElementsAre(50, 12.5, 12.5, 0));
  EXPECT_THAT(figures({.metric = "bound-gap"}), ElementsAre(27.5, 17.5));
}

TEST_F(Analysis, SharesAndRatios) {
  EXPECT_THAT(figures({.metric = "best"}), ElementsAre(50, 75));
  EXPECT_THAT(figures({.metric = "proven"}), ElementsAre(50, 50));
  EXPECT_THAT(figures({.metric = "ratio", .statistic = "max", .reference = "lpt"}),
              ElementsAre(1, 2));
}

TEST_F(Analysis, ChartsHoldTheFiguresOfTheRows) {
  EXPECT_THAT(chart(data_, "profile").series[0].points,
              ElementsAre(Pair(1, 50), Pair(1.25, 75), Pair(2, 100), Pair(2, 100)));
  EXPECT_THAT(chart(data_, "proven").series[1].points,
              ElementsAre(Pair(4, 25), Pair(8, 50), Pair(DoubleEq(9.6), 50)));
  EXPECT_THAT(chart(data_, "time").series[1].points, ElementsAre(Pair(10, 3), Pair(20, 7)));
  EXPECT_THAT(chart(data_, "scatter").series[0].points,
              ElementsAre(Pair(0, 20), Pair(50, 0), Pair(60, 50), Pair(0, 0)));
  EXPECT_EQ(chart(data_, "gaps").boxes[0].percentiles[2], 25);
}

TEST_F(Analysis, AProfileOfNegativeObjectivesPutsTheWorseOneAboveOne) {
  const Points points =
      chart(dataset({-10, -15, -10, -15, -10, -15, -10, -15}), "profile").series[1].points;
  EXPECT_THAT(points.front(), Pair(1.5, 100));
}

}  // namespace
}  // namespace fairgrid
