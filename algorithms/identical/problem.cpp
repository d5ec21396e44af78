#include "algorithms/identical/problem.hpp"

#include "algorithms/identical/auto/even_out.hpp"
#include "algorithms/identical/bounds.hpp"
#include "algorithms/identical/certificate.hpp"
#include "algorithms/identical/generator.hpp"
#include "algorithms/identical/sorted_jobs.hpp"

namespace fairgrid::identical {

Problem problem_for(Sense sense, std::string name, std::string summary) {
  return {
      .name = std::move(name),
      .summary = std::move(summary),
      .sense = sense,
      .grid = {Parameter::integer("n", "jobs", 1, most_jobs),
               Parameter::integer("m", "machines", 1, most_machines),
               Parameter::integer("class", "the class of sizes", 1, 5, 1)},
      .generate =
          [](const Settings& cell, Random& random) {
            return generate(cell.integer("n"), cell.integer("m"), cell.integer("class"), random);
          },
      .measure =
          [](const Instance& instance) {
            return Settings{{"n", instance.jobs()}, {"m", instance.machines}};
          },
      .check = [sense](const Instance& instance,
                       SolutionView machine_of) { return check(sense, instance, machine_of); },
      .bound =
          [sense](const Instance& instance) {
            return counting_bound(sense, SortedJobs(instance).sizes, instance.machines);
          },
      .even_out = [sense](const Instance& instance, SolutionView machine_of,
                          Stop stop) { return even_out(sense, instance, machine_of, stop); },
      .certify = [sense](const Instance& instance, SolutionView machine_of,
                         Stop stop) { return prove_optimal(sense, instance, machine_of, stop); },
  };
}

}  // namespace fairgrid::identical
