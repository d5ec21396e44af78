#include "algorithms/semi_matching/problem.hpp"

namespace fairgrid::semi_matching {
namespace {

Instance generate_cell(const Settings& cell, Random& random) {
  Instance instance = generate(cell.text("family"), cell.integer("n"), cell.integer("m"),
                               cell.integer("max_time"), random);
  instance.goal = cell.text("goal") == "max" ? Goal::max : Goal::sum;
  validate(instance);
  return instance;
}

Settings measure(const Instance& instance) {
  return {{"n", instance.jobs()},
          {"m", instance.machines},
          {"goal", std::string(instance.goal == Goal::max ? "max" : "sum")}};
}

}  // namespace

Problem problem() {
  return {
      .name = "semi-matching",
      .summary = "give identical jobs to eligible machines, minimising convex costs of the loads",
      .sense = Sense::minimise,
      .grid = {Parameter::choice("family", "the kind of graph", family_names(), "fewg"),
               Parameter::integer("n", "jobs", 1, most_jobs),
               Parameter::integer("m", "machines; 0 is 4096 for randgen, otherwise n", 0,
                                  most_machines, 0),
               Parameter::choice("goal", "the summed cost, or the largest marginal cost",
                                 {"sum", "max"}, "sum"),
               Parameter::integer("max_time", "machine times are drawn from 1 to this", 1,
                                  1'000'000'000, 31)},
      .generate = generate_cell,
      .measure = measure,
      .check = check,
      .metrics = {{"max_marginal", "the largest marginal cost: the makespan, for completion",
                   Better::lower},
                  {"max_load", "the most jobs on one machine", Better::lower}},
      .algorithms = {lfj_lfm(), mec3(), cancel_all(), mfmm(), automatic()},
      .certify = certify,
  };
}

}  // namespace fairgrid::semi_matching
