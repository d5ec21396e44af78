#include "algorithms/machine_covering/problem.hpp"

#include "algorithms/identical/certificate.hpp"
#include "algorithms/identical/generator.hpp"
#include "algorithms/identical/lpt.hpp"
#include "algorithms/machine_covering/bounds.hpp"

namespace fairgrid::machine_covering {

Problem problem() {
  return {
      .name = "machine-covering",
      .summary = "P||Cmin: share jobs among identical machines, maximising the smallest load",
      .sense = Sense::maximise,
      .grid = {Parameter::integer("n", "jobs", 1, most_jobs),
               Parameter::integer("m", "machines", 1, most_machines),
               Parameter::integer("class", "the paper's class of sizes", 1, 5, 1)},
      .generate =
          [](const Settings& cell, Random& random) {
            return generate(cell.integer("n"), cell.integer("m"), cell.integer("class"), random);
          },
      .measure =
          [](const Instance& instance) {
            return Settings{{"n", instance.jobs()}, {"m", instance.machines}};
          },
      .check = check,
      .bound =
          [](const Instance& instance) {
            return counting_bound(SortedJobs(instance).sizes, instance.machines);
          },
      .algorithms = {lpt(), multifit(), probabilistic(), mip(), automatic()},
      .certify =
          [](const Instance& instance, SolutionView machine_of, Stop stop) {
            return prove_optimal(Sense::maximise, instance, machine_of, stop);
          },
  };
}

}  // namespace fairgrid::machine_covering
