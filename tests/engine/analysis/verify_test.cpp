#include "engine/launch/verify.hpp"

#include <gmock/gmock.h>

#include "tests/support/scratch_folder.hpp"
#include "tests/support/stored_rows.hpp"

namespace fairgrid {
namespace {

Verification verified(const std::vector<Outcome>& rows) {
  const testing::ScratchFolder folder;
  write_file("a.json", R"({"machines": 2, "sizes": [3, 3, 2, 2]})");
  testing::store_rows("a.h5",
                      testing::plan_of("problem = 'machine-covering'\n[[instances]]\nfiles = "
                                       "'a.json'\n[[algorithms]]\nname = 'lpt'\nrepeats = 2"),
                      rows);
  return verify_results(ResultsFile("a.h5"), testing::all_problems(), {});
}

TEST(Verify, HoldsEachBoundAgainstTheOtherRowsSolutions) {
  const Outcome best{.objective = 5, .solution = {0, 1, 0, 1}};
  const Outcome false_proof{.objective = 4, .bound = 4, .optimal = true, .solution = {0, 0, 1, 1}};
  EXPECT_EQ(verified({false_proof}).wrong, 0);
  EXPECT_EQ(verified({best, {.objective = 4, .bound = 5, .solution = {0, 0, 1, 1}}}).wrong, 0);
  for (const auto& rows : {std::vector{best, false_proof}, std::vector{false_proof, best}}) {
    EXPECT_THAT(verified(rows).complaints,
                ::testing::ElementsAre(::testing::HasSubstr("against another row")));
  }
}

}  // namespace
}  // namespace fairgrid
