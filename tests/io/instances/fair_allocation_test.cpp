#include <gmock/gmock.h>

#include <fstream>

#include "algorithms/fair_allocation/instance.hpp"
#include "tests/support/built_in.hpp"
#include "tests/support/errors.hpp"
#include "tests/support/scratch_folder.hpp"

namespace fairgrid::fair_allocation {
namespace {

using ::testing::HasSubstr;

Settings with_capacities(const std::string& text) { return {{"capacities", text}}; }

Instance read(const std::string& bytes, const Settings& options = {}) {
  return std::any_cast<Instance>(
      testing::read_as("fair-allocation", decode_text("in", bytes), options).instance);
}

std::string refusal(const std::string& bytes, const Settings& options = {}) {
  return testing::error_of([&] { read(bytes, options); });
}

constexpr const char* job_table = "Job,Hours,North,South\na,4,3,4\nb,5,5,5\nc,6.5,7,6\n";

Instance table_instance() { return {{10, 8}, {{{4, 5, 6.5}}}, {{{3, 5, 7}, {4, 5, 6}}}}; }

TEST(FairAllocationFiles, EveryFormGivesTheSameInstance) {
  const Instance expected = table_instance();
  const std::string assignment = " 2 3\n3 5 7\n4 5 6\n4 5 6.5\n4 5 6.5\n10 8\n";
  EXPECT_EQ(read(R"({"capacities": [10, 8], "workloads": [4, 5, 6.5],
                     "benefits": [[3, 4], 5, [7, 6]]})"),
            expected);
  EXPECT_EQ(read(assignment), expected);
  EXPECT_EQ(read("2\n1 1\n1 1 1\n" + assignment, {{"number", 2}}), expected);
  EXPECT_EQ(read(job_table, with_capacities("10, 8")), expected);
  EXPECT_EQ(read("Job;North;South;Workload\na;3;4;4\nb;5;5;5\nc;7;6;6,5", with_capacities("10;8")),
            expected);
  EXPECT_EQ(read(testing::built_in("fair-allocation").forms.write(expected)), expected);
}

TEST(FairAllocationFiles, WorkloadsMayDifferByMachineAndBenefitsNeedNot) {
  const Instance expected{{0.3, 8}, {{{0.1, 2}, {3, 4}}}, {{{5, 6}}}};
  EXPECT_EQ(read("2 2\n5 6 5 6\n0.1 2 3 4\n0.3 8"), expected);
  EXPECT_EQ(read(testing::built_in("fair-allocation").forms.write(expected)), expected);
  EXPECT_EQ(read("Job,Revenue,Days\na,5,1\nb,6,2\n", with_capacities("3,4,5")),
            (Instance{{3, 4, 5}, {{{1, 2}}}, {{{5, 6}}}}));
}

TEST(FairAllocationFiles, ATableOfCapacitiesGoesByName) {
  const testing::ScratchFolder folder;
  const auto in_file = [&](const std::string& text) {
    const std::string path = "plants.csv";
    std::ofstream(path) << text;
    return with_capacities(path);
  };
  EXPECT_EQ(read(job_table, in_file("Plant,Capacity\nSouth,8\nNorth,10\n")), table_instance());
  EXPECT_EQ(read(job_table, in_file("10\n8\n")), table_instance());
  EXPECT_EQ(read(job_table, with_capacities("SOUTH=8, North=10")), table_instance());
  EXPECT_THAT(refusal(job_table, with_capacities("South=8,North=10,south=9")),
              HasSubstr("already"));
  EXPECT_THAT(refusal(job_table, with_capacities("South=8,North=ten")), HasSubstr("not 'ten'"));
  EXPECT_THAT(testing::read_as("fair-allocation", {"in", job_table},
                               in_file("Our plants\nPlant,Capacity\nSouth,8\nNorth,10\n"))
                  .notes,
              ::testing::Contains(HasSubstr("plants.csv: line 1: 'Our plants'")));
  EXPECT_THAT(refusal(job_table, in_file("Plant,Capacity\nSouth,8\nNort,10\n")),
              HasSubstr("did you mean 'North'"));
  EXPECT_THAT(refusal(job_table, in_file("Plant,Capacity\nSouth,8\n")),
              HasSubstr("'North' has no capacity"));
  EXPECT_THAT(refusal(job_table, in_file("Plant,Capacity\nSouth,8\nNorth,0\n")),
              HasSubstr("plants.csv:3:"));
}

TEST(FairAllocationFiles, FaultsNameTheLineAndCause) {
  const auto json = [](const std::string& capacities, const std::string& benefits) {
    return refusal("{\"capacities\": [" + capacities + "],\n\"workloads\": [1, 2],\n" +
                   "\"benefits\": [" + benefits + "]}");
  };
  EXPECT_THAT(json("0", "1, 2"), HasSubstr("in:1: a capacity must be above 0"));
  EXPECT_THAT(json("", "1, 2"), HasSubstr("there must be 1 to 100000 machines"));
  EXPECT_THAT(json("3", "1, -2"), HasSubstr("in:3: a benefit must not be negative"));
  EXPECT_THAT(json("3", "1"), HasSubstr("in:3: there are 2 workloads, but 1 benefits"));
  EXPECT_THAT(json("3, 4", "1, [2]"), HasSubstr("in:3: expected a benefit for each of 2"));
  EXPECT_THAT(json("3", "1, 1e300"), HasSubstr("the benefit of job 1"));
  EXPECT_THAT(json("1e-9", "1, 1e9"), HasSubstr("could pass 2^53"));
  EXPECT_THAT(refusal(R"({"machines": 2, "sizes": [1]})"), HasSubstr("unknown key 'machines'"));

  EXPECT_THAT(refusal("1 2\n10 20\n30 nan\n5"), HasSubstr("in:3: a workload"));
  EXPECT_THAT(refusal("1 2\n10 20\n30 40\n"), HasSubstr("the file ends"));
  EXPECT_THAT(refusal("900 9000\n1 2 3"), HasSubstr("promises more numbers"));
  EXPECT_THAT(refusal("2\n1 1\n1 1 1\n1 1\n2 2 2"), HasSubstr("from 1 to 2 with --number"));

  EXPECT_THAT(refusal(job_table), HasSubstr("--capacities"));
  EXPECT_THAT(refusal(job_table, with_capacities("1,2,3")), HasSubstr("for 2 machines"));
  EXPECT_THAT(refusal(job_table, with_capacities("1,050")), HasSubstr("not '050'"));
  EXPECT_THAT(refusal(job_table, with_capacities("1,-2")), HasSubstr("not '-2'"));
  const Settings one = with_capacities("9");
  EXPECT_THAT(refusal("Job,Hours,Fee\na,1,2\nb,-1,2\n", one), HasSubstr("in:3:"));
  EXPECT_THAT(refusal("Job,Hours,Fee\na,1,2\nb,1,\nc,1,2\n", one), HasSubstr("in:3:"));
  EXPECT_THAT(refusal("Job,Hours,Fee\na,1,2\na,1,2\n", one), HasSubstr("in:3:"));
  EXPECT_THAT(refusal("Job,Hours\na,1\nb,2\n", one), HasSubstr("a workload and a benefit"));
  EXPECT_THAT(refusal("Job,Profit,Size\na,1,2\nb,1,2\n", one), HasSubstr("--workload"));
}

}  // namespace
}  // namespace fairgrid::fair_allocation
