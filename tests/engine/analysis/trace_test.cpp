#include "engine/sandbox/trace.hpp"

#include <gmock/gmock.h>

#include "algorithms/core/verdict.hpp"
#include "engine/analysis/anytime.hpp"
#include "tests/support/built_in.hpp"

namespace fairgrid {
namespace {

using ::testing::FieldsAre;
using ::testing::IsNan;

TEST(Trace, ThinningKeepsTruePointsTheFirstSolutionAndTheFirstBest) {
  Random random(19);
  for (int trial = 0; trial < 20; ++trial) {
    LiveTrace trace;
    trace.start(Job(), missing);
    std::vector<TracePoint> all;
    TracePoint now{0, missing, 0};
    const int last_better = 1000 + static_cast<int>(random.below(3000));
    for (int step = 0; step < 5000; ++step) {
      now.seconds += 1e-3 * static_cast<double>(1 + random.below(10));
      now.bound += 1;
      if (step >= 300 && step <= last_better) now.objective = 1e6 - step;
      trace.add(all.emplace_back(now));
    }
    ASSERT_EQ(trace.points().size(), LiveTrace::most_points);
    for (const TracePoint& kept : trace.points())
      ASSERT_EQ(point_at(all, kept.seconds).bound, kept.bound);
    EXPECT_EQ(time_to_reach(trace.points(), 1e6, Sense::minimise), all[300].seconds);
    EXPECT_EQ(time_to_reach(trace.points(), now.objective, Sense::minimise),
              all[last_better].seconds);
    for (const TracePoint& point : all)
      ASSERT_GE(point_at(trace.points(), 1.3 * point.seconds).bound, point.bound);
  }
}

TEST(Trace, ClaimsThatTheRowDisprovesAreDropped) {
  const Outcome row{.wall_seconds = 9, .objective = 10, .bound = 8};
  EXPECT_THAT(
      trace_for(row, Job(), {{1, missing, 3}, {2, 20, 3}, {3, 5, 3}, {4, 5, 11}}, false),
      ::testing::ElementsAre(FieldsAre(1, IsNan(), 3), FieldsAre(2, 20, 3), FieldsAre(9, 10, 8)));
  EXPECT_THAT(trace_for({.status = Status::invalid}, Job(), {{1, 5}}, false), ::testing::IsEmpty());
}

TEST(Trace, BuiltInSearchesReportOnlyWhatHolds) {
  int reporting = 0;
  for (const Problem& problem : testing::all_problems()) {
    const double sign = problem.sense == Sense::minimise ? 1 : -1;
    Settings small{{"n", problem.name == "fair-sequences" ? 4 : 11}};
    if (std::ranges::count(problem.grid, "m", &Parameter::name) > 0) small.set("m", 3);
    const Settings cell = resolve(problem.grid, small);
    for (const Algorithm& algorithm : problem.algorithms) {
      bool reported = false;
      for (int seed = 0; seed < 4; ++seed) {
        fairgrid::Run run{resolve(algorithm.parameters, {}), Random(seed)};
        const std::any instance = problem.generate(cell, run.random);
        double best = missing;
        double tightest = missing;
        run.trace = [&](std::optional<double> objective, std::optional<double> bound) {
          best = std::fmin(best, sign * objective.value_or(missing));
          tightest = std::fmax(tightest, sign * bound.value_or(missing));
          reported = true;
        };
        const double end = sign * judge(problem, instance, algorithm.solve(instance, run), {})
                                      .objective.value_or(missing);
        EXPECT_FALSE(best < end - 1e-9 * std::abs(end)) << problem.name << ' ' << algorithm.name;
        EXPECT_FALSE(tightest > end + 1e-9 * std::abs(end))
            << problem.name << ' ' << algorithm.name;
      }
      reporting += reported ? 1 : 0;
    }
  }
  EXPECT_GE(reporting, 14);
}

}  // namespace
}  // namespace fairgrid
