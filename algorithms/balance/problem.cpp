#include "algorithms/balance/problem.hpp"

#include "algorithms/balance/auto/even_out.hpp"
#include "algorithms/balance/auto/targets.hpp"
#include "algorithms/balance/rules.hpp"

namespace fairgrid::balance {

Problem problem() {
  return {
      .name = "balance",
      .summary = "share jobs among machines, with speeds, limits, and jobs together or apart",
      .grid = {Parameter::choice("family", "the sizes and rules", family_names(), "teams"),
               Parameter::choice("goal", "what to reach", {goal_names.begin(), goal_names.end()},
                                 "largest"),
               Parameter::integer("n", "jobs", 1, most_jobs),
               Parameter::integer("m", "machines", 1, most_machines)},
      .generate =
          [](const Settings& cell, Random& random) {
            return generate(cell.text("family"), goal_named(cell.text("goal")), cell.integer("n"),
                            cell.integer("m"), random);
          },
      .measure =
          [](const Instance& instance) {
            return Settings{
                {"goal", name_of(instance.goal)}, {"n", instance.jobs()}, {"m", instance.machines}};
          },
      .check = check,
      .bound = counting_bound,
      .algorithms = {greedy(), mip(), automatic()},
      .even_out = even_out,
      .certify = certify,
      .sense_in = [](const Settings& cell) { return sense_of(goal_named(cell.text("goal"))); },
      .find_conflict = find_conflict,
  };
}

}  // namespace fairgrid::balance
