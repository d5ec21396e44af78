#include <fmt/format.h>

#include "algorithms/bin_packing/problem.hpp"
#include "algorithms/core/checks.hpp"

namespace fairgrid::bin_packing {

Evaluation check(const Instance& instance, SolutionView bin_of) {
  check_assignment(bin_of, instance.items(), instance.items());
  std::vector<Size> loads(instance.items());
  std::vector<bool> is_used(instance.items());
  for (int item = 0; item < instance.items(); ++item) {
    loads[bin_of[item]] += instance.sizes[item];
    is_used[bin_of[item]] = true;
  }
  if (const auto fullest = std::ranges::max_element(loads); *fullest > instance.capacity) {
    throw InvalidAnswer(fmt::format("bin {} holds {}, but the capacity is {}",
                                    fullest - loads.begin(), *fullest, instance.capacity));
  }
  return {.objective = static_cast<double>(std::count(is_used.begin(), is_used.end(), true))};
}

}  // namespace fairgrid::bin_packing
