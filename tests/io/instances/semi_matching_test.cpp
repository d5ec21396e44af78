#include <gmock/gmock.h>
#include <unistd.h>

#include <fstream>

#include "algorithms/semi_matching/problem.hpp"
#include "tests/algorithms/semi_matching/model.hpp"
#include "tests/support/built_in.hpp"
#include "tests/support/errors.hpp"

namespace fairgrid::semi_matching {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

LoadedInstance load(const std::string& bytes, const Settings& options = {}) {
  return testing::read_as("semi-matching", decode_text("in", bytes), options);
}

Instance read(const std::string& bytes, const Settings& options = {}) {
  return std::any_cast<Instance>(load(bytes, options).instance);
}

std::string refusal(const std::string& bytes, const Settings& options = {}) {
  return testing::error_of([&] { read(bytes, options); });
}

std::string matrix(const std::string& rest) { return "%%MatrixMarket matrix " + rest; }

std::string with_cost(const std::string& cost) {
  return R"({"machines": 2, "eligible": [[0], [0, 1]], "cost": )" + cost + "}";
}

TEST(SemiMatchingFiles, EveryFormGivesTheSameInstance) {
  const Instance expected = with_times({{0}, {0, 1}, {1}}, {1, 1});
  EXPECT_EQ(read(R"({"machines": 2, "eligible": [[0], [0, 1], [1]]})"), expected);
  EXPECT_EQ(read(matrix("coordinate real general\n%\n3 2 5\n3 2 0\n1 1 7\n2 2 -1\n2 1 1\n1 1 2\n")),
            expected);
  EXPECT_EQ(read(matrix("array complex general\n3 2\n1 0\n0 1\n0 0\n0 0\n2 2\n3 0\n")), expected);
  EXPECT_EQ(read("job,machine\na,x\nb,x\nb,y\nc,y\nb,y\n"), expected);
  EXPECT_EQ(read("Machine;Note;Job\nx;;a\nx;new;b\ny;;b\ny;;c\n"), expected);
}

TEST(SemiMatchingFiles, SymmetricMatricesAreMirrored) {
  const Instance expected = with_times({{1, 2}, {0}, {0}}, {1, 1, 1});
  EXPECT_EQ(read(matrix("coordinate pattern symmetric\n3 3 2\n2 1\n3 1\n")), expected);
  EXPECT_EQ(read(matrix("coordinate complex hermitian\n3 3 2\n2 1 1 1\n3 1 0 0\n")), expected);
  EXPECT_EQ(read(matrix("array real skew-symmetric\n3 3\n4\n5\n0\n")), expected);
  EXPECT_EQ(read(matrix("array integer symmetric\n3 3\n0\n4\n5\n0\n0\n0\n")), expected);
}

TEST(SemiMatchingFiles, JsonReadsBackAsWritten) {
  for (int seed = 0; seed < 200; ++seed) {
    Random random(seed);
    Instance instance =
        random_instance(9, 4, seed % 2 == 0 ? Numbers::whole : Numbers::real, random);
    instance.add_job({});
    EXPECT_EQ(read(testing::built_in("semi-matching").forms.write(instance)), instance);
  }
}

TEST(SemiMatchingFiles, AJobWithNoMachineIsNamedOrLeftOut) {
  const std::string table = "job,machine\na,x\nb,\n";
  const std::string sparse = matrix("coordinate pattern general\n2 1 1\n1 1\n");
  const std::string json = R"({"machines": 1, "eligible": [[0], []]})";
  EXPECT_THAT(refusal(table), HasSubstr("in:3: job 'b' has no machine"));
  EXPECT_THAT(refusal(sparse), HasSubstr("job 1 (row 2) has no machine"));
  EXPECT_THAT(refusal(json), HasSubstr("in:1: job 1 has no machine"));
  for (const std::string& bytes : {table, sparse, json}) {
    const LoadedInstance loaded = load(bytes, {{"skip_unassignable", true}});
    EXPECT_THAT(loaded.notes, ElementsAre("left out 1 job with no machine"));
    EXPECT_EQ(check(std::any_cast<Instance>(loaded.instance), Solution{0, -1}).objective, 1);
  }
}

TEST(SemiMatchingFiles, MachineTimesGoByNameOrInOrder) {
  const std::string path = ::testing::TempDir() + "times" + std::to_string(getpid()) + ".csv";
  const auto times = [&](const std::string& text) {
    std::ofstream(path) << text;
    return Settings{{"machine_times", path}, {"goal", std::string("max")}};
  };
  const std::string table = "job,machine\na,x\nb,y\n";
  const std::string sparse = matrix("coordinate pattern general\n2 2 2\n1 1\n2 2\n");
  EXPECT_EQ(read(table, times("machine,time\ny,2.5\nidle,9\nx,4\n")),
            with_times({{0}, {1}}, {4, 2.5, 9}, Goal::max));
  EXPECT_EQ(read(sparse, times("4\n2\n")), with_times({{0}, {1}}, {4, 2}, Goal::max));
  EXPECT_THAT(read(sparse, times("machine,time\n2,7\n1,4\n")).cost.times, ElementsAre(4, 7));
  EXPECT_THAT(read(sparse, times("machine,time\n1,7\n0,4\n")).cost.times, ElementsAre(4, 7));
  EXPECT_THAT(read("job,machine\na,20\nb,10\n", times("machine,time\n10,7\n20,4\n")).cost.times,
              ElementsAre(4, 7));
  EXPECT_THAT(refusal(table, times("machine,time\nx,4\nz,2\n")), HasSubstr("'y' has no time"));
  EXPECT_THAT(refusal(table, times("machine,time\nx,4\ny,-2\n")), HasSubstr(".csv:3:"));
  EXPECT_THAT(refusal(sparse, times("4\n2\n3\n")), HasSubstr("3 times for 2 machines"));
  std::filesystem::remove(path);
}

TEST(SemiMatchingFiles, FaultsInJsonNameTheirCause) {
  EXPECT_THAT(refusal("{\"machines\": 2,\n\"eligible\": [[2]]}"),
              HasSubstr("in:2: a machine must"));
  EXPECT_THAT(refusal(R"({"machines": 2, "sizes": [1]})"), HasSubstr("'sizes'"));
  EXPECT_THAT(refusal(R"({"machines": 99999999, "eligible": [[0]]})"), HasSubstr("far more"));
  EXPECT_THAT(refusal(with_cost(R"({"kind": "powr"})")), HasSubstr("did you mean 'power'"));
  EXPECT_THAT(refusal(with_cost(R"({"kind": "power", "p": 0.5})")), HasSubstr("from 1 to 64"));
  EXPECT_THAT(refusal(with_cost(R"({"times": [1, -0.5]})")), HasSubstr("at least 0"));
  EXPECT_THAT(refusal(with_cost(R"({"times": [1]})")), HasSubstr("1 times for 2 machines"));
  EXPECT_THAT(refusal(with_cost(R"({"times": [9007199254740991, 1]})")), HasSubstr("2^53"));
  EXPECT_THAT(refusal(with_cost(R"({"kind": "table", "marginals": [[2, 1], [1]]})")),
              HasSubstr("machine 0 is not convex"));
  EXPECT_THAT(refusal(with_cost(R"({"kind": "table", "marginals": [[2], [1]]})")),
              HasSubstr("can hold 2 jobs, but has only 1"));
}

TEST(SemiMatchingFiles, FaultsInMatricesAndTablesNameTheirCause) {
  const std::string real = matrix("coordinate real general\n");
  EXPECT_THAT(refusal(real + "2 2 1999999999\n1 1 1\n"), HasSubstr("promises more entries"));
  EXPECT_THAT(refusal(real + "99999999 2 1\n1 1 1\n"), HasSubstr("promises far more rows"));
  EXPECT_THAT(refusal(matrix("array real general\n999999 999999\n1\n")), HasSubstr("file ends"));
  EXPECT_THAT(refusal(real + "2 2 2\n1 1\n2 2 1\n"), HasSubstr("in:3: the line ends"));
  EXPECT_THAT(refusal(real + "2 2 1\n1 3 1\n"), HasSubstr("in:3: a column must"));
  EXPECT_THAT(refusal(real + "1 1 1\n1 1 1\n1 1 1\n"), HasSubstr("in:4: '1' follows the end"));
  EXPECT_THAT(refusal(matrix("coordinate real symmetric\n2 3 0\n")), HasSubstr("square"));
  EXPECT_THAT(refusal("%%MatrixMarket vector array real general\n1\n1\n"), HasSubstr("no graph"));
  EXPECT_THAT(refusal("job,machine\na,x\n,y\n"), HasSubstr("in:3: column 'job': the job has no"));
  EXPECT_THAT(refusal("job,red,blue\na,1,2\nb,3,4\n"), HasSubstr("expected two columns"));
}

}  // namespace
}  // namespace fairgrid::semi_matching
