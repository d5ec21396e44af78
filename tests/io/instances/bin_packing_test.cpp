#include <gmock/gmock.h>

#include "algorithms/bin_packing/instance.hpp"
#include "tests/support/built_in.hpp"
#include "tests/support/errors.hpp"

namespace fairgrid::bin_packing {
namespace {

using ::testing::HasSubstr;

Instance read(const std::string& text, const Settings& options = {}) {
  return std::any_cast<Instance>(testing::read_as("bin-packing", {"in", text}, options).instance);
}

std::string fault(const std::string& text, const Settings& options = {}) {
  return testing::error_of([&] { read(text, options); });
}

TEST(BinPackingForms, ReadBpplibWithAndWithoutDemands) {
  const Instance expected{10, {7, 4, 4}};
  EXPECT_EQ(read("3\n10\n7\n4\n4\n"), expected);
  EXPECT_EQ(read("3\n10\n7\t1\n5\t0\n4\t2"), expected);
  EXPECT_EQ(read(testing::built_in("bin-packing").forms.write(expected)), expected);
  EXPECT_EQ(read("2\n99\n7 1\n4 2\n", {{"capacity", "10"}}), expected);
}

TEST(BinPackingForms, NameWhatIsWrong) {
  EXPECT_THAT(fault("3\n10\n7\n11\n4\n"), HasSubstr("in:4:"));
  EXPECT_THAT(fault("3\n10\n7 2\n4\n4 1\n"), HasSubstr("in:4: either every size has a demand"));
  EXPECT_THAT(fault("2\n10\n7 9999999\n4 2\n"), HasSubstr("more than 10000000 items"));
  EXPECT_THAT(fault("1\n10\n7\n4\n"), HasSubstr("in:4:"));
  EXPECT_THAT(fault(R"({"capacity": 5, "sizes": [1, 6]})"), HasSubstr("item 1 fits no bin"));
  EXPECT_THAT(fault("job,size\na,4\n"), HasSubstr("say with --capacity"));
  EXPECT_THAT(fault("job,size\na,4.5\n", {{"capacity", "4"}}), HasSubstr("'a' fits no bin"));
}

TEST(BinPackingForms, AskWhetherTheFirstNumbersAreSizes) {
  const std::string text = "2\n10\n7\n4\n";
  EXPECT_THAT(fault(text, {{"capacity", "12"}}), HasSubstr("--header yes"));
  EXPECT_EQ(read(text, {{"capacity", "12"}, {"header", "yes"}}), (Instance{12, {7, 4}}));
  EXPECT_EQ(read(text, {{"capacity", "12"}, {"header", "no"}}), (Instance{12, {2, 10, 7, 4}}));
}

TEST(BinPackingForms, TakeTheCapacityInTheSizesUnit) {
  EXPECT_EQ(read("job,size\na,1.5\nb,2\n", {{"capacity", "3.49"}}), (Instance{34, {15, 20}}));
  const std::string times = "job,time\na,20 min\nb,1 h\n";
  EXPECT_EQ(read(times, {{"capacity", "90m"}}), (Instance{5400, {1200, 3600}}));
  EXPECT_THAT(fault(times, {{"capacity", "90"}}), HasSubstr("give both a unit, or neither"));
}

}  // namespace
}  // namespace fairgrid::bin_packing
