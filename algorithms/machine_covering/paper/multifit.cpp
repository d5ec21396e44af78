// The paper's MFP (Algorithm 3): MULTIFIT, unless its packing leaves a machine empty.
#include "algorithms/identical/multifit.hpp"

#include <algorithm>

#include "algorithms/machine_covering/problem.hpp"

namespace fairgrid::machine_covering {

Algorithm multifit() {
  return multifit_accepting([](SolutionView machine_of_rank, int machines) {
    return std::ranges::max(machine_of_rank) == machines - 1;
  });
}

}  // namespace fairgrid::machine_covering
