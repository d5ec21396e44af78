#include "io/render/schedule.hpp"

#include <gmock/gmock.h>

#include "io/render/times.hpp"
#include "tests/support/built_in.hpp"

namespace fairgrid {
namespace {

using ::testing::HasSubstr;

TEST(Times, HaveTheUnitThatSuitsThem) {
  EXPECT_EQ(time_text(7.9e-6), "7.9 µs");
  EXPECT_EQ(time_text(0.035), "35 ms");
  EXPECT_EQ(time_text(1.04), "1.04 s");
}

TEST(Schedule, IsShownInTheFilesOwnUnits) {
  const Problem& problem = testing::built_in("identical-machines");
  const LoadedInstance loaded = testing::read_as(
      problem.name, {"a.csv", "job,size\nA,1.5\nB,1\nC,0.5\n"}, {{"machines", "2"}});
  const SolvedInstance solved{solve(problem, loaded.instance), problem, loaded};
  EXPECT_THAT(schedule_text(solved), HasSubstr("1.5, proven optimal"));
  EXPECT_THAT(schedule_json(solved), HasSubstr(R"("objective": 1.5)"));
  EXPECT_THAT(schedule_json(solved), HasSubstr(R"("solution_by": "start")"));

  SolvedInstance none{{}, problem, loaded};
  none.conclusion = Conclusion::infeasible;
  EXPECT_THAT(schedule_text(none), HasSubstr("no schedule exists"));
  EXPECT_THAT(schedule_json(none), HasSubstr(R"("verdict": "infeasible")"));
}

}  // namespace
}  // namespace fairgrid
