#include "algorithms/unrelated_machines/problem.hpp"

#include "algorithms/unrelated_machines/bounds.hpp"

namespace fairgrid::unrelated_machines {

Problem problem() {
  return {
      .name = "unrelated-machines",
      .summary = "R||Cmax: a job's time depends on its machine; minimise the largest load",
      .sense = Sense::minimise,
      .grid = {Parameter::integer("n", "jobs", 1, most_jobs),
               Parameter::integer("m", "machines", 1, most_machines),
               Parameter::choice("class", "how times are drawn", class_names(),
                                 class_names().front())},
      .validate_cell =
          [](const Settings& cell) { validate_size(cell.integer("n"), cell.integer("m")); },
      .generate =
          [](const Settings& cell, Random& random) {
            return generate(cell.integer("n"), cell.integer("m"), cell.text("class"), random);
          },
      .measure =
          [](const Instance& instance) {
            return Settings{{"n", instance.jobs()}, {"m", instance.machines}};
          },
      .check = check,
      .bound = shortest_times_bound,
      .algorithms = {subgradient(), lagrangian_search(), land_doig(), mip(), automatic()},
      .certify = certify,
  };
}

}  // namespace fairgrid::unrelated_machines
