#include <gmock/gmock.h>

#include "algorithms/core/errors.hpp"
#include "io/text/escape.hpp"
#include "io/text/json_output.hpp"
#include "io/text/placeholders.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

TEST(JsonOutput, StaysValidWhateverItHolds) {
  const JsonObject object{{"a\"b", "line\n\x01"},
                          {"none", json_figure(NAN)},
                          {"list", std::vector{1.0, 0.5}},
                          {"broken", "\xff"}};
  EXPECT_EQ(Json(object).text(),
            R"({"a\"b": "line\n\u0001", "none": null, "list": [1.0, 0.5], "broken": "�"})");
}

TEST(Escapes, KeepTextFromActing) {
  EXPECT_EQ(html_text("<a&"), "&lt;a&amp;");
  EXPECT_EQ(latex_text("5%_"), R"(5\%\_)");
  EXPECT_THAT(csv_text("=1+1"), ::testing::HasSubstr("'=1+1"));
  EXPECT_EQ(shell_word("a b"), "'a b'");
}

TEST(Placeholders, LeaveAShellsOwnVariablesToTheEnvironment) {
  std::vector<std::string> words{"--seed={seed}", "echo ${seed}"};
  std::map<std::string, std::string> environment;
  fill_in_command(words, environment, {{"seed", 7}});
  EXPECT_THAT(words, ::testing::ElementsAre("--seed=7", "echo ${seed}"));
  EXPECT_EQ(environment.at("seed"), "7");
}

TEST(Units, AreReadAsPeopleWriteThem) {
  EXPECT_EQ(parse_duration("1h30"), 5400);
  EXPECT_EQ(parse_byte_count("4G"), std::int64_t{4} << 30);
  EXPECT_THROW(parse_duration("soon"), InputError);
}

}  // namespace
}  // namespace fairgrid
