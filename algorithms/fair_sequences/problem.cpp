#include "algorithms/fair_sequences/problem.hpp"

#include "algorithms/fair_sequences/bounds.hpp"

namespace fairgrid::fair_sequences {
namespace {

int max_length_of(const Settings& cell) {
  const std::int64_t given = cell.integer("max_length");
  return given > 0 ? given : 4 * cell.integer("n");
}

/// The checker counts for itself, so the proof only names the rule.
std::optional<std::string> certify(const Instance& instance, SolutionView sequence, Stop stop) {
  if (instance.exact_shares) throw InputError("there are no certificates for exact shares");
  const auto bound = static_cast<double>(counting_bound(instance, stop));
  if (bound == check(instance, sequence).objective) return R"({"rule": "counting"})";
  if (stop.requested()) return std::nullopt;
  throw InputError("the counting bound does not meet the optimum");
}

Algorithm skipping_exact_shares(Algorithm algorithm) {
  algorithm.solve = [solve = algorithm.solve](const Instance& instance, Run& run) {
    return instance.exact_shares ? Answer{.conclusion = Conclusion::skipped} : solve(instance, run);
  };
  return algorithm;
}

}  // namespace

Problem problem() {
  return {
      .name = "fair-sequences",
      .summary = "WFSP: order symbols in a cycle, minimising the largest priority times gap",
      .sense = Sense::minimise,
      .grid = {Parameter::integer("n", "symbols", 1, most_symbols),
               Parameter::integer("max_length", "the longest sequence allowed, TMAX; 0 means 4n", 0,
                                  longest_sequence, 0)},
      .validate_cell =
          [](const Settings& cell) { validate_size(cell.integer("n"), max_length_of(cell)); },
      .generate =
          [](const Settings& cell, Random& random) {
            return generate(cell.integer("n"), max_length_of(cell), random);
          },
      .measure =
          [](const Instance& instance) {
            return Settings{{"n", instance.symbols()}, {"max_length", instance.max_length}};
          },
      .check = check,
      .metrics = {{"length", "the places in the sequence", Better::lower}},
      .bound = [](const Instance& instance) { return counting_bound(instance); },
      .algorithms = {skipping_exact_shares(iterative()), skipping_exact_shares(iterative_2()),
                     skipping_exact_shares(mip()), automatic()},
      .certify = certify,
  };
}

}  // namespace fairgrid::fair_sequences
