#include <gmock/gmock.h>

#include <set>

#include "algorithms/problems.hpp"
#include "io/job/job_file.hpp"
#include "io/job/tune/irace_files.hpp"
#include "io/job/tune/space.hpp"
#include "io/job/tune/tuning.hpp"
#include "tests/support/errors.hpp"

namespace fairgrid {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

IraceParameters irace_file(const std::string& text) {
  return read_irace_parameters(decode_text("space.txt", text));
}

std::string space_fault(const std::string& text) {
  return testing::error_of([&] {
    const IraceParameters read = irace_file(text);
    Random random(1);
    return Space(read.dimensions, read.forbidden).draw(random);
  });
}

Job tuned_job(const std::string& block, const std::string& tune) {
  const std::string text =
      "problem = 'machine-covering'\n[[instances]]\nn = [10, 20]\nm = 3\ncount = 2\n"
      "[[algorithms]]\n" +
      block + "\n[algorithms.tune]\n" + tune;
  return read_job(decode_text("job.toml", text), built_in_problems()).plan.job();
}

TEST(TuneExpression, MeansWhatItMeansInR) {
  const std::string fast = "fast";
  const std::vector<Operand> values{{3}, Operand::of_text(fast), {}};
  const auto value_of = [&](const char* text) {
    return Expression(text, {"k", "mode", "idle"}).number(values);
  };
  for (const auto& [text, value] :
       std::vector<std::pair<const char*, double>>{{"1 + 2 * k", 7},
                                                   {"-2^2", -4},
                                                   {"10 - k - 2", 5},
                                                   {"-k %% 2", 1},
                                                   {"min(k, 2) + max(k, 8L)", 10},
                                                   {"round(2.5)", 2},
                                                   {"k %in% c(1, \"3\")", 1},
                                                   {"mode == 'fast' & !k > 3", 1},
                                                   {"mode != \"fast\" || k <= 2", 0},
                                                   {"idle > 1 | k == 3", 1},
                                                   {"idle > 1 & k == 4", 0},
                                                   {"idle %in% c(1, 2)", 0},
                                                   {"is.na(idle)", 1}})
    EXPECT_NEAR(value_of(text), value, 1e-12) << text;
  for (const char* text : {"idle > 1", "!(idle == 1)", "idle > 1 & k == 3", "min(k, idle)"})
    EXPECT_TRUE(std::isnan(value_of(text))) << text;
}

TEST(TuneSpace, EveryDrawKeepsTheRules) {
  const IraceParameters read = irace_file(R"(# A child may stand before its parent.
depth  "-d"       i,log (1, 1000) | mode %in% c("deep", "both")  # a remark
mode   "--"       c     (flat, deep, "both")
low    "--low="   r     (-1, 1)
high   "--high="  r     (low, "low + 2")
level  "--level " o     (a, b, c)
[forbidden]
level == "c" & low > 0
[global]
digits = 2
)");
  const Space space(read.dimensions, read.forbidden);
  Random random(1);
  std::set<std::string> seen;
  int deep = 0;
  int shallow = 0;
  for (int draws = 0; draws < 3000; ++draws) {
    const SpacePoint point = space.draw(random);
    const Settings values = space.settings_of(point);
    const auto text = [&](const char* name) { return to_text(*values.find(name)); };
    const double low = std::stod(text("low"));
    const double high = std::stod(text("high"));
    ASSERT_EQ(values.has("depth"), text("mode") != "flat");
    ASSERT_TRUE(low >= -1 && low <= 1 && high >= low && high <= low + 2) << low << ' ' << high;
    ASSERT_EQ(low, std::round(low * 100) / 100);
    ASSERT_FALSE(text("level") == "c" && low > 0);
    ASSERT_EQ(space.settings_of(space.point_of(values)), values);
    seen.insert(text("mode") + text("level"));
    if (values.has("depth")) ++(std::stoi(text("depth")) > 22 ? deep : shallow);
  }
  EXPECT_EQ(seen.size(), 9);
  EXPECT_NEAR(deep, shallow, 200);
}

TEST(TuneSpace, WhatIsWrongOrUnsupportedIsNamed) {
  const std::string first = "a \"-a\" i (1, 5)\n";
  for (const auto& [text, cause] : std::vector<std::pair<std::string, std::string>>{
           {first + "b \"\" x (1, 2)", "space.txt:2: unknown type 'x'"},
           {first + first, "space.txt:2: the parameter 'a' stands twice"},
           {first + "b \"\" r,log (0, 1)", "must lie above 0"},
           {first + "b \"\" i (3, 1)", "ends below its start"},
           {first + "b \"\" c (x, x)", "has the value 'x' twice"},
           {first + "b \"\" c (x, y) | grepl('x', a)", "the function 'grepl' is not supported"},
           {first + "b \"\" c (x, y) | aa > 1", "did you mean 'a'"},
           {first + "b \"\" c (x, y) | b == 'x'", "'b' depends on itself"},
           {first + "[global]\nseed = 1", "the global setting 'seed' is not supported"},
           {first + "[forbidden]\na > 0", "not forbidden"},
           {"# nothing", "it has no parameters"}})
    EXPECT_THAT(space_fault(text), HasSubstr(cause));
}

TEST(TuneBlock, SwitchesAreTheWordsThatIraceWouldPass) {
  const Job job = tuned_job("label = 'x'\ncommand = ['true', '{switches}', '-n{own}', '-i{idle}']",
                            R"(on = { n = 10 }
budget = 10
parameters.ants = { integer = [1, 9] }
parameters.kind = { categorical = ['as', 'acs'], switch = '--' }
parameters.rho = { real = [0, 1], switch = '-r=' }
parameters.own = [1, 2]
parameters.idle = { integer = [1, 9], when = 'kind == "acs"' })");
  Settings values;
  values.set("ants", std::int64_t{3});
  values.set("kind", "as");
  values.set("rho", 0.25);
  values.set("own", std::int64_t{2});
  EXPECT_THAT(entry_with(job.tunings.at(0), values).command,
              ElementsAre("true", "--ants", "3", "--as", "-r=0.25", "-n2"));
}

TEST(TuneBlock, FaultsNameTheirCause) {
  const std::string space = "parameters.k = { integer = [2, 5] }\n";
  const std::string sound = space + "budget = 10\non = { n = 10 }\n";
  const auto fault = [](const std::string& tune, const char* block = "name = 'probabilistic'") {
    return testing::error_of([&] { tuned_job(block, tune); });
  };
  EXPECT_THAT(fault(space + "budget = 10\non = { n = 11 }"),
              HasSubstr("the training set is empty: unknown n '11'"));
  EXPECT_THAT(fault(space + "budget = 10\non = { set = 'train' }"),
              HasSubstr("the training set is empty: unknown tag or grid parameter 'set'"));
  EXPECT_THAT(fault(space + "budget = 10\non = { m = 3 }"), HasSubstr("the test set is empty"));
  EXPECT_THAT(fault(sound + "goal = 'objectve'"), HasSubstr("did you mean 'objective'"));
  EXPECT_THAT(fault(sound + "start = [{ k = 9 }]"), HasSubstr("from 2 to 5, not 9"));
  EXPECT_THAT(fault(sound, "name = 'probabilistic'\nk = 3"), HasSubstr("k is tuned"));
  EXPECT_THAT(fault(sound, "name = 'multifit'"), HasSubstr("unknown parameter 'k'"));
  EXPECT_THAT(fault(sound, "label = 'x'\ncommand = ['true']"),
              HasSubstr("neither {switches} nor {k}"));
}

}  // namespace
}  // namespace fairgrid
