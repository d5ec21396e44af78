#include <gmock/gmock.h>

#include "algorithms/unrelated_machines/instance.hpp"
#include "tests/support/built_in.hpp"
#include "tests/support/errors.hpp"

namespace fairgrid::unrelated_machines {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

LoadedInstance load(const std::string& bytes) {
  return testing::read_as("unrelated-machines", decode_text("in", bytes));
}

Instance read(const std::string& bytes) { return std::any_cast<Instance>(load(bytes).instance); }

std::string refusal(const std::string& bytes) {
  return testing::error_of([&] { read(bytes); });
}

TEST(UnrelatedMachinesFiles, EveryFormGivesTheSameInstance) {
  const Instance expected{2, {4, 6, 5, 9, 3, 2}};
  EXPECT_EQ(read(R"({"times": [[4, 6], [5, 9.0], [3, 2]]})"), expected);
  EXPECT_EQ(read("3 2 1\r\n2\r\n\t0\t4\t1\t6\r\n\t1\t9\t0\t5\r\n\t0\t3\t1\t2\r\n"), expected);
  EXPECT_EQ(read("4,6\n5,9\n3,2\n"), expected);
  EXPECT_EQ(read("4 6\n5 9\n3 2\n"), expected);
  EXPECT_EQ(read("job;a;b\n1;4;6\n2;5;9\n3;3;2\n"), expected);
}

TEST(UnrelatedMachinesFiles, NullAndEmptyCellsForbidAPair) {
  const Instance expected{2, {4, 6, 5, forbidden, forbidden, 2}};
  const std::string json = R"({"times": [[4, 6], [5, null], [null, 2]]})";
  EXPECT_EQ(read(json), expected);
  EXPECT_EQ(read("4,6\n5,\n,2\n"), expected);
  EXPECT_EQ(testing::built_in("unrelated-machines").forms.write(expected), json);
}

TEST(UnrelatedMachinesFiles, TablesKeepNamesAndDecimals) {
  const LoadedInstance loaded = load("Order,Lathe,Mill\nShaft,3.5,\nPlate,2,1.25\n");
  EXPECT_EQ(std::any_cast<Instance>(loaded.instance), (Instance{2, {350, forbidden, 200, 125}}));
  EXPECT_EQ(loaded.decimals, 2);
  EXPECT_THAT(loaded.job_names, ElementsAre("Shaft", "Plate"));
  EXPECT_THAT(loaded.machine_names, ElementsAre("Lathe", "Mill"));
  const ScheduleView shown =
      testing::built_in("unrelated-machines").forms.view(loaded.instance, Solution{0, 1});
  EXPECT_THAT(shown.loads, ElementsAre(350, 125));
}

TEST(UnrelatedMachinesFiles, AJobWithNoMachineIsNamed) {
  EXPECT_THAT(refusal("{\"times\": [[1, 2],\n[null, null]]}"),
              HasSubstr("in:2: job 1 has no machine"));
  EXPECT_THAT(refusal("job,a,b\nShaft,1,2\nPlate,,\nRail,3,4\n"),
              AllOf(HasSubstr("in:3:"), HasSubstr("'Plate' has no machine")));
  EXPECT_THAT(refusal("job,a,b\nShaft,1,2\nRail,3,4\nPlate,,\n"),
              AllOf(HasSubstr("in:4:"), HasSubstr("'Plate' has no machine")));
  EXPECT_THAT(refusal("job,a,b\nPlate,,\nShaft,1,2\nRail,3,4\n"),
              AllOf(HasSubstr("in:2:"), HasSubstr("'Plate' has no machine")));
}

TEST(UnrelatedMachinesFiles, AnotherProblemsTableDoesNotPassInSilence) {
  EXPECT_THAT(refusal("Project,Budget\nDam,5\nMill,7\n"), HasSubstr("'Budget' is no machine"));
  EXPECT_THAT(load("Order,Hours,Leeds\nLamps,5,80\nSigns,7,20\n").notes,
              ElementsAre(HasSubstr("'Hours' is taken for a machine")));
}

TEST(UnrelatedMachinesFiles, FaultsInJsonNameTheLineAndCause) {
  EXPECT_THAT(refusal("{\"times\": [[1, 2],\n[3]]}"), HasSubstr("in:2: job 1 has 1 times"));
  EXPECT_THAT(refusal("{\"times\": [[1,\n-1]]}"), HasSubstr("in:2: a time must"));
  EXPECT_THAT(refusal(R"({"times": []})"), HasSubstr("no jobs"));
  EXPECT_THAT(refusal(R"({"times": [[]]})"), HasSubstr("job 0 has no times"));
  EXPECT_THAT(refusal(R"({"machines": 2, "sizes": [1]})"), HasSubstr("'machines'"));
  EXPECT_THAT(refusal(R"({"times": [[9007199254740992], [1]]})"), HasSubstr("2^53"));
}

TEST(UnrelatedMachinesFiles, FaultsInTheBenchmarkFormatNameTheLineAndCause) {
  EXPECT_THAT(refusal("2 2 1\n3\n0 1 1 2\n0 1 1 2\n"), HasSubstr("in:2: expected the number of"));
  EXPECT_THAT(refusal("2 2 1\n2\n0 1\n0 1 1 2\n"), HasSubstr("in:3: job 0 has 1 of its 2 pairs"));
  EXPECT_THAT(refusal("2 2 1\n2\n0 1 1\n0 1 1 2\n"), HasSubstr("in:3: job 0 has no time for"));
  EXPECT_THAT(refusal("1 2 1\n2\n0 1 0 2\n"), HasSubstr("in:3: job 0 lists machine 0 twice"));
  EXPECT_THAT(refusal("1 2 1\n2\n1 1 2 2\n"), HasSubstr("in:3: a machine must"));
  EXPECT_THAT(refusal("1 1 1\n1\n0 1 1 2\n"), HasSubstr("in:3: job 0 has more than"));
  EXPECT_THAT(refusal("1 1 1\n1\n0 1\n0 2\n"), HasSubstr("in:4:"));
  EXPECT_THAT(refusal("9999999 9999 1\n9999\n0 1\n"), HasSubstr("promises more times"));
}

TEST(UnrelatedMachinesFiles, FaultsInTablesNameTheLine) {
  for (const char* row : {"y,-3,4", "y,NaN,4", "y,soon,4", "y,3,4,5", "x,3,4", "y,1e30,4"}) {
    EXPECT_THAT(refusal(std::string("job,a,b\nx,1,2\n") + row + "\nz,7,9\n"), HasSubstr("in:3:"))
        << row;
  }
  EXPECT_THAT(refusal("job,a,a\nx,1,2\n"), HasSubstr("in:1:"));
  EXPECT_THAT(refusal("p p_cmax 3 2\n7 2 9 0\n"), HasSubstr("in:"));
}

}  // namespace

}  // namespace fairgrid::unrelated_machines
