#include "algorithms/identical_machines/problem.hpp"

#include "algorithms/identical/lpt.hpp"
#include "algorithms/identical/multifit.hpp"
#include "algorithms/identical/problem.hpp"

namespace fairgrid::identical_machines {

Problem problem() {
  constexpr Sense sense = Sense::minimise;
  Problem makespan =
      problem_for(sense, "identical-machines",
                  "P||Cmax: share jobs among identical machines, minimising the largest load");
  makespan.algorithms = {lpt(), multifit_accepting([](SolutionView, int) { return true; }),
                         mip(sense), automatic(sense)};
  return makespan;
}

}  // namespace fairgrid::identical_machines
