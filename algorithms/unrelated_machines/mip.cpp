// The assignment model on Cbc: with its heuristics (mip), or as the plain LP-based
// branch-and-bound of Land and Doig, which is the paper's baseline.
//
// A. H. Land and A. G. Doig, "An automatic method of solving discrete programming problems",
//   Econometrica 28(3), 1960.
#include "algorithms/linear/assignment_model.hpp"
#include "algorithms/unrelated_machines/incumbent.hpp"
#include "algorithms/unrelated_machines/problem.hpp"

namespace fairgrid::unrelated_machines {
namespace {

template <bool Plain>
Answer solve_on_cbc(const Instance& instance, Run& run) {
  Incumbent greedy(instance);
  greedy.offer(earliest_finish_schedule(instance));
  // A pair that is longer than a known schedule is left out of the model.
  const auto load = [&](int job, int machine) {
    const Time time = instance.time(job, machine);
    return time != forbidden && time <= greedy.value() ? std::optional(time) : std::nullopt;
  };
  return solve_assignment({Sense::minimise, instance.machines, greedy.value(), load},
                          greedy.solution(), run, Plain);
}

}  // namespace

Algorithm land_doig() {
  return on_cbc("land-doig", "LP-based branch-and-bound: Cbc with no cuts or heuristics", 2,
                solve_on_cbc<true>);
}

Algorithm mip() { return on_cbc("mip", "the assignment model on Cbc", 2, solve_on_cbc<false>); }

}  // namespace fairgrid::unrelated_machines
