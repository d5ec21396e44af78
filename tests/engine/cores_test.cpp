#include <thread>

#include "engine/launch/core_shortage.hpp"
#include "engine/process/own_cores.hpp"
#include "tests/engine/program_test.hpp"

namespace fairgrid {
namespace {

using Cores = ProgramTest;

TEST_F(Cores, AShortageIsNamedWithItsRemedy) {
  const auto shortage = [](const std::vector<std::vector<int>>& bindings, int cores) {
    std::vector<RankDescription> ranks{{"roomy", "", {0, 1, 2, 3}}};
    for (const std::vector<int>& binding : bindings) ranks.push_back({"node", "", binding});
    return core_shortage(ranks, cores).value_or("");
  };
  EXPECT_EQ(shortage({{0, 1}, {2, 3}}, 2), "");
  EXPECT_EQ(shortage({{0, 1, 2, 3}, {0, 1, 2, 3}}, 2), "");
  EXPECT_THAT(shortage({{0}, {1}}, 2), AllOf(HasSubstr("on node, a rank has only 1 core"),
                                             HasSubstr("srun --cpus-per-task=2")));
  EXPECT_THAT(shortage({{0, 1, 2}, {0, 1, 2}}, 2), HasSubstr("2 ranks share 3 cores"));
  EXPECT_THAT(shortage({{0, 1}, {1, 2}}, 2), HasSubstr("2 ranks share 3 cores"));
  EXPECT_THAT(shortage({{0}, {0}, {1, 2, 3}}, 1), HasSubstr("2 ranks share 1 core"));
}

TEST_F(Cores, NoTwoSandboxesTakeTheSameCore) {
  if (allowed_cores().size() < 2) GTEST_SKIP() << "SKIPPED: binding needs two cores";
  const std::vector<int> all = allowed_cores();
  const auto take = [](int count, std::optional<OwnCores>& claim) {
    std::vector<int> bound;
    std::jthread([&] {
      claim.emplace(count);
      bound = allowed_cores();
    }).join();
    return bound;
  };
  std::array<std::optional<OwnCores>, 3> claims;
  EXPECT_EQ(take(1, claims[0]), std::vector{all[0]});
  EXPECT_EQ(take(std::ssize(all), claims[1]), all) << "too few are free, so it takes none";
  EXPECT_EQ(take(1, claims[2]), std::vector{all[1]});
  claims[0].reset();
  EXPECT_EQ(take(1, claims[1]), std::vector{all[0]});
}

TEST_F(Cores, ACommandIsToldOfThemAndItsRowsGoStaleWithThem) {
  write_file("solver.sh", R"sh(echo "$1 of $(nproc)" >told; echo '{"solution": [0, 1]}')sh");
  const auto write_job_with = [](const std::string& cores) {
    write_job("n = 2\nm = 2", {"label = 'a'\ncommand = ['sh', 'solver.sh', '{cores}']", lpt},
              "[limits]\ncores = " + cores);
  };
  write_job_with("2");
  const std::string one_core = fmt::format("taskset -c {} \"$FAULTY\"", allowed_cores().at(0));
  EXPECT_THAT(shell(one_core + " run job.toml -o few.h5"), ends_saying(0, "has only 1 core"));
  EXPECT_THAT(shell("fairgrid report few.h5"), ends_saying(0, "oversubscribed"));
  if (allowed_cores().size() >= 2) {
    EXPECT_THAT(shell("fairgrid run job.toml"), ends(0, Not(HasSubstr("warning"))));
    EXPECT_EQ(bytes_of("told"), "2 of 2\n");
  }
  write_job_with("1");
  EXPECT_THAT(shell("fairgrid plan job.toml -o few.h5"),
              ends_saying(0, "1 of a, since the cores of a run were 2 and are now 1"));
  for (const char* bad : {"0", "1.5", "'two'", "[1, 2]", "2000"}) {
    write_job_with(bad);
    EXPECT_THAT(shell("fairgrid plan job.toml"), ends_saying(2, "cores"));
  }
}

}  // namespace
}  // namespace fairgrid
