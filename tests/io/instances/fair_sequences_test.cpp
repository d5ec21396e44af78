#include <gmock/gmock.h>

#include "algorithms/fair_sequences/instance.hpp"
#include "tests/support/built_in.hpp"
#include "tests/support/errors.hpp"

namespace fairgrid::fair_sequences {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

const Settings nine_places{{"max_length", 9}};

LoadedInstance load(const std::string& bytes, const Settings& options = {}) {
  return testing::read_as("fair-sequences", decode_text("in", bytes), options);
}

Instance read(const std::string& bytes, const Settings& options = {}) {
  return std::any_cast<Instance>(load(bytes, options).instance);
}

std::string refusal(const std::string& bytes, const Settings& options = {}) {
  return testing::error_of([&] { read(bytes, options); });
}

TEST(FairSequencesFiles, EveryFormGivesTheSameInstance) {
  const Instance expected{{7, 2, 9}, 9};
  EXPECT_EQ(read(R"({"priorities": [7, 2.0, 9], "max_length": 9})"), expected);
  EXPECT_EQ(read(R"({"priorities": [7, 2, 9]})", nine_places), expected);
  EXPECT_EQ(read("3\r\n3\r\n7 2 9 \r\n"), expected);
  EXPECT_EQ(read("# three adverts\n3 # n\n3#multiplier\n7\n2\n9"), expected);
  EXPECT_EQ(read("3\n5\n7 2 9\n", nine_places), expected);
  EXPECT_EQ(read("name,priority\na,7\nb,2\nc,9\n", nine_places), expected);
  EXPECT_EQ(read("name;seconds;Priority\na;30;7\nb;20;2\nc;30;9\n", nine_places), expected);
  EXPECT_EQ(read(testing::built_in("fair-sequences").forms.write(expected)), expected);
}

TEST(FairSequencesFiles, BareListIsNotTakenForTheOriginalForm) {
  const Instance expected{{2, 3, 7, 5}, 9};
  EXPECT_EQ(read("2\n3\n7\n5\n", nine_places), expected);
  EXPECT_EQ(read("2 3 7 5\n", nine_places), expected);
}

TEST(FairSequencesFiles, TableKeepsNamesAndDecimals) {
  const LoadedInstance loaded = load("advert,priority\ntea,1.5\ncars,4\n", nine_places);
  EXPECT_THAT(loaded.job_names, ElementsAre("tea", "cars"));
  EXPECT_EQ(loaded.decimals, 1);
  EXPECT_THAT(std::any_cast<Instance>(loaded.instance).priorities, ElementsAre(15, 40));
}

TEST(FairSequencesFiles, FaultsNameTheLineAndCause) {
  EXPECT_THAT(refusal("{\"priorities\": [7,\n-1], \"max_length\": 4}"),
              HasSubstr("in:2: a priority must"));
  EXPECT_THAT(refusal("{\"priorities\": [7, 1],\n\"max_length\": 1}"),
              HasSubstr("in:2: max_length, with a place for each symbol"));
  EXPECT_THAT(refusal(R"({"priorities": [], "max_length": 4})"), HasSubstr("1 to 100000 symbols"));
  EXPECT_THAT(refusal(R"({"priorities": [9007199254740992], "max_length": 2})"), HasSubstr("2^53"));
  EXPECT_THAT(refusal(R"({"machines": 2, "sizes": [1]})"), HasSubstr("'machines'"));
  EXPECT_THAT(refusal("3\n2\n70 20\n"), HasSubstr("the file ends"));
  EXPECT_THAT(refusal("3\n2\n7 2 9 4\n"), HasSubstr("in:3:"));
  EXPECT_THAT(refusal("3\n0\n7 2 9\n"), HasSubstr("in:2: the multiplier"));
  EXPECT_THAT(refusal("3\n2\n7 -2 9\n"), HasSubstr("in:3: a priority must"));
  EXPECT_THAT(refusal("3\n2\n7 2 9\n", {{"max_length", 2}}), HasSubstr("too short to hold"));
}

TEST(FairSequencesFiles, TableFaultsNameTheLineAndCause) {
  EXPECT_THAT(refusal("name,priority\na,7\n"), HasSubstr("--max-length"));
  for (const std::string row : {"b,-1", "b,NaN", "b,high", "b,", "b", "a,2", "b,1e30"}) {
    EXPECT_THAT(refusal("name,priority\na,7\n" + row + "\nc,1\n", nine_places), HasSubstr("in:3:"))
        << row;
  }
  EXPECT_THAT(refusal("p p_cmax 3 2\n7 2 9 0\n", nine_places), HasSubstr("in:"));
}

TEST(FairSequencesFiles, ViewShowsEachSymbolsProduct) {
  const ScheduleView shown =
      testing::built_in("fair-sequences").forms.view(Instance{{7, 2, 3}, 9}, Solution{0, 1, 0, 2});
  EXPECT_THAT(shown.loads, ElementsAre(14, 8, 12));
  EXPECT_EQ(shown.remarks[0], "2 of 4 places (50% for 58.3% of the priorities), longest gap 2");
  EXPECT_THAT(shown.footnote, HasSubstr("--exact-shares"));
}

TEST(FairSequencesFiles, LeaveOutAPriorityOfZero) {
  const LoadedInstance loaded =
      load("backend,weight\neast,2\ndrained,0\nwest,1\n", {{"max_length", 2}});
  EXPECT_THAT(loaded.job_names, ElementsAre("east", "west"));
  EXPECT_THAT(loaded.notes, ::testing::Contains(HasSubstr("priority of 0: 'drained'")));
  EXPECT_THAT(load(R"({"priorities": [0, 3, 1], "max_length": 2})", {}).job_names,
              ElementsAre("1", "2"));
  EXPECT_THAT(refusal("a,0\nb,0\n", nine_places), HasSubstr("every priority is 0"));
}

TEST(FairSequencesFiles, ExactSharesNeedTheirPeriod) {
  const std::string text = "backend,weight\nstable,90%\ncanary,10%\n";
  const Instance expected{{90, 10}, 10, true};
  EXPECT_EQ(read(text, {{"exact_shares", true}}), expected);
  EXPECT_EQ(read(testing::built_in("fair-sequences").forms.write(expected), {}), expected);
  EXPECT_THAT(refusal(text, {{"exact_shares", true}, {"max_length", 9}}),
              HasSubstr("need 10 places"));
}

}  // namespace
}  // namespace fairgrid::fair_sequences
