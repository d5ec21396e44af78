// The textbook model: a binary for each bin, and for each item and bin. There are as many bins as
// first fit decreasing uses, and the k-th largest item may use only the first k.
#include <cmath>

#include "algorithms/bin_packing/problem.hpp"
#include "algorithms/identical/fit.hpp"
#include "algorithms/linear/linear_model.hpp"
#include "algorithms/linear/mip_algorithm.hpp"

namespace fairgrid::bin_packing {
namespace {

/// Cbc's tolerances are relative. Larger capacities are counted in coarser units, with every size
/// rounded down: that loses no packing, so the bound holds, but a packing found may not fit.
constexpr Size largest_trusted_capacity = 1 << 18;

int bins_in(SolutionView bin_of) { return std::ranges::max(bin_of) + 1; }

/// The bins come first, and then the pairs, item by item.
LinearModel packing_model(std::span<const Size> sizes, Size capacity, int bins) {
  const Size unit = (capacity - 1) / largest_trusted_capacity + 1;
  const auto in_units = [&](Size size) {
    const Size whole = size / unit;
    return static_cast<double>(whole);
  };
  LinearModel model;
  for (int bin = 0; bin < bins; ++bin)
    model.add_constraint({.terms = {{model.add_binary(1), -in_units(capacity)}}, .highest = 0});
  for (int item = 0; item < std::ssize(sizes); ++item) {
    const int once = model.add_constraint({.lowest = 1, .highest = 1});
    for (int bin = 0; bin < std::min(item + 1, bins); ++bin) {
      const int pair = model.add_binary();
      model.constraints[once].terms.push_back({pair, 1});
      if (sizes[item] >= unit)
        model.constraints[bin].terms.push_back({pair, in_units(sizes[item])});
    }
  }
  return model;
}

/// With its bins numbered afresh. Nothing, if one overflows.
std::optional<Solution> packing_from(std::span<const double> values, std::span<const Size> sizes,
                                     Size capacity, int bins) {
  if (values.empty()) return std::nullopt;
  std::vector<Size> loads(bins);
  std::vector<int> number(bins, no_machine);
  Solution bin_of;
  values = values.subspan(bins);
  for (int item = 0, used = 0; item < std::ssize(sizes); ++item) {
    const std::span<const double> pairs = values.first(std::min(item + 1, bins));
    const auto bin = std::ranges::max_element(pairs) - pairs.begin();
    loads[bin] += sizes[item];
    if (loads[bin] > capacity) return std::nullopt;
    if (number[bin] == no_machine) number[bin] = used++;
    bin_of.push_back(number[bin]);
    values = values.subspan(pairs.size());
  }
  return bin_of;
}

Answer solve_on_cbc(const Instance& instance, Run& run) {
  constexpr double margin = 1e-4;
  const identical::SortedJobs sorted = sorted_items(instance);
  Solution best = identical::first_fit_decreasing(sorted.sizes, instance.capacity);
  const int bins = bins_in(best);
  run.report(bins);
  if (bins == 1 || !fits_cbc(2 * Size{instance.items()} * bins) || run.stop.requested())
    return {.solution = sorted.by_job(best), .metrics = {nodes_searched(0)}};

  const auto keep_if_better = [&](std::span<const double> values) {
    auto packing = packing_from(values, sorted.sizes, instance.capacity, bins);
    if (!packing || bins_in(*packing) >= bins_in(best)) return;
    best = std::move(*packing);
    run.report(bins_in(best));
  };
  const MipResult result = solve_mip(packing_model(sorted.sizes, instance.capacity, bins),
                                     {.stop = run.stop,
                                      .node_limit = node_limit(run),
                                      .shrink_nodes = false,
                                      .on_solution = keep_if_better});
  keep_if_better(result.values);
  Answer answer{.solution = sorted.by_job(best), .metrics = {nodes_searched(result.nodes)}};
  // A bound above a known packing shows that Cbc went wrong.
  if (result.bound && *result.bound - margin <= bins_in(best))
    answer.bound = std::max(1.0, std::ceil(*result.bound - margin));
  return answer;
}

}  // namespace

Algorithm mip() { return on_cbc("mip", "the assignment model on Cbc", 1, solve_on_cbc); }

}  // namespace fairgrid::bin_packing
