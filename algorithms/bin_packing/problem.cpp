#include "algorithms/bin_packing/problem.hpp"

#include "algorithms/identical/auto/fewest.hpp"
#include "algorithms/identical/auto/options.hpp"
#include "algorithms/identical/bounds.hpp"
#include "algorithms/identical/fit.hpp"
#include "algorithms/proof/better_solution.hpp"
#include "algorithms/search/incumbent.hpp"

namespace fairgrid::bin_packing {
namespace {

/// In percent of the capacity, rounded up.
Size size_limit(const Settings& cell, std::string_view name) {
  return (cell.integer("capacity") * cell.integer(name) + 99) / 100;
}

void validate_cell(const Settings& cell) {
  if (cell.integer("smallest") > cell.integer("largest"))
    throw InputError("smallest must be at most largest");
}

Instance generate(const Settings& cell, Random& random) {
  const Size smallest = size_limit(cell, "smallest");
  const Size largest = size_limit(cell, "largest");
  Instance instance{cell.integer("capacity"), std::vector<Size>(cell.integer("n"))};
  for (Size& size : instance.sizes) size = random.between(smallest, largest);
  validate(instance);
  return instance;
}

Algorithm decreasing(std::string name, std::string summary,
                     Solution (*pack)(std::span<const Size>, Size)) {
  return {.name = std::move(name),
          .summary = std::move(summary),
          .solve = [pack](const Instance& instance, Run&) -> Answer {
            const identical::SortedJobs sorted = sorted_items(instance);
            return {.solution = sorted.by_job(pack(sorted.sizes, instance.capacity))};
          }};
}

Algorithm automatic() {
  return {
      .name = "auto",
      .summary = "reductions, bounds, local search and the exact searches of identical machines",
      .revision = identical::fewest_revision,
      .parameters = parameters_of<identical::PackingOptions>(2'000'000'000),
      .metrics = Credits::metrics(),
      .solve =
          [](const Instance& instance, Run& run) {
            Budget budget(run.settings.integer("effort"), run.stop);
            return identical::pack_into_fewest(instance.sizes, instance.capacity, run, budget,
                                               run.settings);
          },
      .is_recommended = true};
}

/// A better packing would fit one bin fewer.
std::optional<std::string> certify(const Instance& instance, SolutionView bin_of, Stop stop) {
  const auto bins = static_cast<std::size_t>(check(instance, bin_of).objective);
  proof::BetterSolution wanted;
  wanted.columns.push_back({.work = instance.sizes, .gain = std::vector<Size>(instance.items())});
  wanted.machines.assign(bins - 1, {.room = instance.capacity});
  return proof::refute(wanted, stop);
}

}  // namespace

Problem problem() {
  return {
      .name = "bin-packing",
      .summary = "pack items into the fewest bins of one capacity",
      .sense = Sense::minimise,
      .grid = {Parameter::integer("n", "items", 1, most_items),
               Parameter::integer("capacity", "of each bin", 1, largest_exact_integer, 1000),
               Parameter::integer("smallest", "the least size, in percent of the capacity", 0, 100,
                                  10),
               Parameter::integer("largest", "the greatest size, likewise", 0, 100, 70)},
      .validate_cell = validate_cell,
      .generate = generate,
      .measure =
          [](const Instance& instance) {
            return Settings{{"n", instance.items()}, {"capacity", instance.capacity}};
          },
      .check = check,
      .bound =
          [](const Instance& instance) {
            return identical::bins_bound(sorted_items(instance).sizes, instance.capacity);
          },
      .algorithms = {decreasing("first-fit-decreasing",
                                "largest item first, each into the first bin that it fits",
                                identical::first_fit_decreasing),
                     decreasing("best-fit-decreasing",
                                "largest item first, each into the fullest bin that it fits",
                                identical::best_fit_decreasing),
                     mip(), automatic()},
      .certify = certify,
  };
}

}  // namespace fairgrid::bin_packing
