// The root of Kang and Park's search alone: its best relaxed solution, and its bound.
#include "algorithms/unrelated_machines/paper/ascent.hpp"
#include "algorithms/unrelated_machines/problem.hpp"

namespace fairgrid::unrelated_machines {

Algorithm subgradient() {
  return {.name = "subgradient",
          .summary = "Lagrangian relaxation of the loads: a schedule and a bound, with no search",
          .parameters = ascent_parameters(),
          .metrics = ascent_metrics(),
          .solve = [](const Instance& instance, Run& run) {
            Incumbent incumbent(instance);
            incumbent.report_to(run);
            Ascent ascent(instance, incumbent, run.settings.integer("patience"), run.stop);
            DualPoint point = ascent.even_start();
            ascent.climb(Candidate(instance), point, run.settings.integer("steps"));
            incumbent.tighten(ascent.bound_from(point.value));
            return incumbent.answer(
                {{"nodes", 1}, {"steps", static_cast<double>(ascent.steps_taken())}});
          }};
}

}  // namespace fairgrid::unrelated_machines
