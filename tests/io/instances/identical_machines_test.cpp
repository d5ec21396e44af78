#include <gmock/gmock.h>

#include "algorithms/identical_machines/instance.hpp"
#include "tests/support/built_in.hpp"
#include "tests/support/errors.hpp"

namespace fairgrid::identical_machines {
namespace {

TEST(IdenticalMachinesForms, ReadWhatCoveringReadsAndNameTheMakespan) {
  for (const char* text : {"p p_cmax 3 2\n5 0 4 0\n", R"({"machines": 2, "sizes": [5, 0, 4]})"}) {
    const std::any instance = testing::read_as("identical-machines", {"in", text}).instance;
    EXPECT_EQ(std::any_cast<Instance>(instance), (Instance{2, {5, 0, 4}}));
    EXPECT_EQ(testing::built_in("identical-machines")
                  .forms.view(instance, Solution{0, 1, 1})
                  .objective_name,
              "makespan");
  }
}

TEST(IdenticalMachinesForms, RefuseAMakespanThatCouldNotBeStored) {
  const TextFile file{"in", "p p_cmax 3 2\n6004799503160661 6004799503160660 6004799503160660 0\n"};
  EXPECT_NO_THROW(testing::read_as("machine-covering", file));
  EXPECT_THAT(testing::error_of([&] { testing::read_as("identical-machines", file); }),
              ::testing::HasSubstr("the makespan could pass 2^53"));
}

}  // namespace
}  // namespace fairgrid::identical_machines
