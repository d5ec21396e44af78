#include <gmock/gmock.h>

#include "algorithms/core/solve.hpp"
#include "tests/algorithms/balance/enumeration.hpp"
#include "tests/support/built_in.hpp"
#include "tests/support/errors.hpp"

namespace fairgrid::balance {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

LoadedInstance load(const std::string& text, const Settings& options = {}) {
  return testing::read_as("balance", {"in", text}, options);
}

Instance read(const std::string& text, const Settings& options = {}) {
  return std::any_cast<Instance>(load(text, options).instance);
}

std::string fault(const std::string& text, const Settings& options = {}) {
  return testing::error_of([&] { read(text, options); });
}

TEST(BalanceForms, ReadBackWhatTheyWrite) {
  const Problem& problem = testing::built_in("balance");
  for (int seed = 0; seed < 200; ++seed) {
    const std::string text = problem.forms.write(random_instance(seed));
    EXPECT_EQ(problem.forms.write(read(text)), text);
  }
}

TEST(BalanceForms, ScaleDecimalsTogether) {
  const Instance instance =
      read(R"({"sizes": [1.5, 2], "speeds": [1.5, 1], "initial_loads": [0, 0.25],
    "capacity": [3, null], "resources": [{"name": "cpu", "needs": [0.5, 1], "capacity": 1.29}]})");
  EXPECT_EQ(instance.machines, 2);
  EXPECT_THAT(instance.sizes, ElementsAre(150, 200));
  EXPECT_EQ(instance.room(0), 450);
  EXPECT_EQ(instance.load(1, 200), 225);
  EXPECT_EQ(instance.resources[0], (Resource{"cpu", {5, 10}, {{12}}}));
  EXPECT_EQ(load(R"({"machines": 2, "sizes": [0.30000000000000004, 1000]})").decimals, 1);
}

TEST(BalanceForms, NameWhatIsWrong) {
  EXPECT_THAT(fault(R"({"sizes": [1]})"), HasSubstr("--machines"));
  EXPECT_THAT(fault(R"({"machines": 3, "sizes": [1], "speeds": [1, 2]})"),
              HasSubstr("2 numbers for 3 machines"));
  EXPECT_THAT(fault(R"({"machines": 1, "sizes": [1], "speeds": 0})"),
              HasSubstr("speeds must be above 0"));
  EXPECT_THAT(fault(R"({"machines": 2, "sizes": [1], "apart": [[0, 1]]})"),
              HasSubstr("apart names job 1"));
  EXPECT_THAT(fault(R"({"machines": 2, "sizes": [1], "max_moves": 1})"),
              HasSubstr("current machine"));
  const std::string table = "job,size,on\na,1GB,Ann\nb,2GB,Bne\n";
  EXPECT_THAT(fault(table, {{"machines", "Ann,Ben"}, {"allowed", "on"}}),
              HasSubstr("in:3: column 'on': unknown machine 'Bne'"));
  EXPECT_THAT(fault(table, {{"machines", "2"}, {"capacity", "5"}}), HasSubstr("give both a unit"));
  EXPECT_THAT(fault(table, {{"machines", "a=1,b=x"}}), HasSubstr("a speed is a number"));
}

TEST(BalanceForms, TakeMachinesAndRulesFromColumns) {
  const std::string table =
      "pod,team,memory,cpu,node,may\napi,x,8,1,n10,\ndb,x,4,2,n9,n9|n10\nnew,,1,3,,\n";
  const Settings options{{"together", "team"},
                         {"limit", "cpu=4"},
                         {"current", "node"},
                         {"allowed", "may"},
                         {"machines", "3"}};
  const LoadedInstance loaded = load(table, options);
  const auto instance = std::any_cast<Instance>(loaded.instance);
  EXPECT_THAT(loaded.machine_names, ElementsAre("n9", "n10", "new 1"));
  EXPECT_THAT(instance.sizes, ElementsAre(8, 4, 1));
  EXPECT_THAT(instance.together, ElementsAre(ElementsAre(0, 1)));
  EXPECT_THAT(instance.current, ElementsAre(1, 0, no_machine));
  EXPECT_THAT(instance.allowed, ElementsAre(std::nullopt, std::vector{0, 1}, std::nullopt));
  EXPECT_THAT(read(table, {{"column", "cpu"}, {"current", "node"}, {"machines", "n9,n11"}}).current,
              ElementsAre(gone_machine, 0, no_machine));
}

TEST(BalanceForms, NameAConflictInTheFilesWords) {
  const LoadedInstance loaded =
      load("job,size,pair,rivals,other\na,1,p,r,\nb,2,p,,q\nc,3,p,r,\nd,3,,,q\n",
           {{"machines", "2"}, {"together", "pair"}, {"apart", "other,rivals"}, {"max_jobs", 4}});
  const SolveResult result =
      solve(testing::built_in("balance"), loaded.instance, {.for_use = true});
  EXPECT_THAT(loaded.rule_texts(loaded.instance, result.conflict),
              ElementsAre("a, b and c stay together", "a and c stay apart"));
}

}  // namespace
}  // namespace fairgrid::balance
