#include "algorithms/machine_covering/problem.hpp"

#include "algorithms/identical/lpt.hpp"
#include "algorithms/identical/problem.hpp"

namespace fairgrid::machine_covering {

Problem problem() {
  constexpr Sense sense = Sense::maximise;
  Problem covering =
      problem_for(sense, "machine-covering",
                  "P||Cmin: share jobs among identical machines, maximising the smallest load");
  covering.algorithms = {lpt(), multifit(), probabilistic(), mip(sense), automatic(sense)};
  return covering;
}

}  // namespace fairgrid::machine_covering
