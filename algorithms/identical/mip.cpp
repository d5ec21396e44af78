#include "algorithms/identical/bounds.hpp"
#include "algorithms/identical/lpt.hpp"
#include "algorithms/identical/problem.hpp"
#include "algorithms/linear/assignment_model.hpp"

namespace fairgrid::identical {

Algorithm mip(Sense sense) {
  const auto solve = [sense](const Instance& instance, Run& run) {
    const SortedJobs sorted(instance);
    const LptSchedule start = longest_first(sorted);
    const Size ceiling = sense == Sense::maximise
                             ? counting_bound(sense, sorted.sizes, sorted.machines)
                             : start.makespan;
    // In covering, a size above a bound on the optimum does no more than that bound would.
    const auto load = [&](int job, int) { return std::min(instance.sizes[job], ceiling); };
    return solve_assignment({sense, instance.machines, ceiling, load},
                            sorted.by_job(start.machine_of_rank), run);
  };
  return on_cbc("mip", "the assignment model on Cbc", 2, solve);
}

}  // namespace fairgrid::identical
