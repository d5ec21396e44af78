#include "algorithms/identical/lpt.hpp"
#include "algorithms/linear/assignment_model.hpp"
#include "algorithms/machine_covering/bounds.hpp"
#include "algorithms/machine_covering/problem.hpp"

namespace fairgrid::machine_covering {

Algorithm mip() {
  return on_cbc("mip", "the assignment model on Cbc", 2, [](const Instance& instance, Run& run) {
    const SortedJobs sorted(instance);
    const Size ceiling = counting_bound(sorted.sizes, sorted.machines);
    // A size above a bound on the optimum does no more than that bound would.
    const auto load = [&](int job, int) { return std::min(instance.sizes[job], ceiling); };
    return solve_assignment({Sense::maximise, instance.machines, ceiling, load},
                            sorted.by_job(longest_first(sorted).machine_of_rank), run);
  });
}

}  // namespace fairgrid::machine_covering
