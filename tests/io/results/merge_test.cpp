#include "io/results/merge.hpp"

#include <gmock/gmock.h>

#include "io/results/results_file.hpp"
#include "tests/support/errors.hpp"
#include "tests/support/scratch_folder.hpp"
#include "tests/support/stored_rows.hpp"

namespace fairgrid {
namespace {

Outcome merged(const std::string& problem, const Outcome& first, const Outcome& second) {
  const testing::ScratchFolder folder;
  const Plan plan = testing::plan_of(
      "problem = '" + problem + "'\n[[instances]]\nn = 4\nm = 2\n[[algorithms]]\nname = 'auto'");
  testing::store_rows("a.h5", plan, {first});
  testing::store_rows("b.h5", plan, {second});
  merge_results("all.h5", {"a.h5", "b.h5"});
  Outcome kept;
  ResultsFile("all.h5").for_each_outcome(ResultsFile::Rows::current, Detail::figures,
                                         [&](const Outcome& row) { kept = row; });
  return kept;
}

TEST(Merge, KeepsTheBetterRowInEitherOrder) {
  const auto timeout = [](double objective) {
    return Outcome{.status = Status::timeout, .objective = objective};
  };
  for (const auto& [problem, better, worse] :
       {std::tuple{"machine-covering", 7, 6}, {"unrelated-machines", 6, 7}}) {
    const std::vector<Outcome> best_first{{.objective = 1.0 * better},
                                          timeout(better),
                                          timeout(worse),
                                          timeout(missing),
                                          {.status = Status::crash}};
    for (std::size_t place = 0; place + 1 < best_first.size(); ++place) {
      const Outcome& wanted = best_first[place];
      for (const Outcome& kept : {merged(problem, wanted, best_first[place + 1]),
                                  merged(problem, best_first[place + 1], wanted)}) {
        EXPECT_EQ(kept.status, wanted.status) << place;
        EXPECT_EQ(if_present(kept.objective), if_present(wanted.objective)) << place;
      }
    }
  }
}

TEST(Merge, RefusesTwoFinishedRunsThatDisagree) {
  EXPECT_THAT(
      testing::error_of([] { merged("machine-covering", {.objective = 1}, {.objective = 2}); }),
      ::testing::HasSubstr("another answer"));
}

}  // namespace
}  // namespace fairgrid
