#include <gmock/gmock.h>

#include "algorithms/machine_covering/instance.hpp"
#include "tests/support/built_in.hpp"
#include "tests/support/errors.hpp"

namespace fairgrid::machine_covering {
namespace {

using ::testing::HasSubstr;

Instance read(const std::string& bytes, const Settings& options = {}) {
  return std::any_cast<Instance>(
      testing::read_as("machine-covering", decode_text("in", bytes), options).instance);
}

std::string refusal(const std::string& bytes) {
  return testing::error_of([&] { read(bytes); });
}

TEST(MachineCoveringFiles, EveryFormGivesTheSameInstance) {
  const Instance expected{2, {7, 2, 9}};
  EXPECT_EQ(read(R"({"machines": 2, "sizes": [7, 2.0, 9]})"), expected);
  EXPECT_EQ(read("p p_cmax 3 2\r\n7 2\r\n9 0\r\n"), expected);
  EXPECT_EQ(read("p p_cmax 3 5\n7 2 9 0", {{"machines", 2}}), expected);
  EXPECT_EQ(read(testing::built_in("machine-covering").forms.write(expected)), expected);
}

TEST(MachineCoveringFiles, FaultsNameTheLineAndCause) {
  EXPECT_THAT(refusal("{\"machines\": 2,\n\"sizes\": [7,\n-2\n]}"), HasSubstr("in:3: a size must"));
  EXPECT_THAT(refusal(R"({"machines": 2, "size": []})"), HasSubstr("did you mean 'sizes'"));
  EXPECT_THAT(refusal("{\"machines\": 2,\n\"sizes\": [NaN]}"), HasSubstr("in:2: invalid JSON"));
  EXPECT_THAT(refusal("// mine\n{\"machines\": 2}"), HasSubstr("in:1: invalid JSON"));
  EXPECT_THAT(refusal("p p_cmax 3 2\n7 2 0\n"), HasSubstr("in:2: the file ends"));
  EXPECT_THAT(refusal("p p_cmax 2 2\n7 2 9 0\n"), HasSubstr("closing 0 after 2 sizes"));
  EXPECT_THAT(refusal("p p_cmax 99999999 2\n7 0"), HasSubstr("promises more jobs"));
  EXPECT_THAT(refusal("p p_cmax 2 1\n9007199254740992 1 0"), HasSubstr("2^53"));
}

TEST(MachineCoveringFiles, MessagesQuoteWholeCharacters) {
  std::string accents;
  for (int count = 0; count < 60; ++count) accents += "é";
  for (const std::string& bytes : {"{\"a" + accents + "\": 1, \"sizes\": []}", "{a" + accents,
                                   "{" + accents, "{\"" + accents, "a,1\nb,x" + accents}) {
    const std::string message = refusal(bytes);
    EXPECT_THAT(message, HasSubstr("é"));
    EXPECT_EQ(std::ranges::count(message, '\xC3'), std::ranges::count(message, '\xA9')) << message;
  }
}

TEST(MachineCoveringFiles, AnotherProblemsBenchmarkIsNoList) {
  const std::string sequences = "3\n4\n5 2 1\n";
  EXPECT_THAT(refusal(sequences), HasSubstr("in:1: this is a benchmark file of fair-sequences"));
  EXPECT_EQ(read(sequences, {{"machines", 2}, {"delimiter", "space"}}).jobs(), 5);
  EXPECT_THAT(refusal("2 2 1\n2\n0 4 1 6\n0 5 1 3\n"), HasSubstr("of unrelated-machines"));
  EXPECT_THAT(refusal("1 3\n4 5 6\n1 2 3\n9\n"), HasSubstr("of fair-allocation"));
  EXPECT_THAT(refusal("%%MatrixMarket matrix array real general\n"), HasSubstr("of semi-matching"));
}

}  // namespace
}  // namespace fairgrid::machine_covering
