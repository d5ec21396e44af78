#include "algorithms/identical_machines/instance.hpp"

#include <algorithm>
#include <numeric>

#include "algorithms/core/problem.hpp"

namespace fairgrid::identical_machines {

void validate_makespan(const Instance& instance) {
  const Size total = std::reduce(instance.sizes.begin(), instance.sizes.end());
  if (total / instance.machines + std::ranges::max(instance.sizes) >= largest_exact_integer) {
    throw InputError("the sizes are too large: the makespan could pass 2^53");
  }
}

}  // namespace fairgrid::identical_machines
