#include "algorithms/identical/multifit.hpp"

#include <algorithm>
#include <numeric>

#include "algorithms/identical/fit.hpp"

#include "algorithms/identical/lpt.hpp"

namespace fairgrid::identical {
namespace {

/// A lower bound on the makespan.
Size least_capacity(const SortedJobs& sorted) {
  const auto& sizes = sorted.sizes;
  const int machines = sorted.machines;
  const Size total = std::accumulate(sizes.begin(), sizes.end(), Size{0});
  const Size shared = std::ssize(sizes) > machines ? sizes[machines - 1] + sizes[machines] : 0;
  return std::max({sizes[0], shared, (total + machines - 1) / machines});
}

std::optional<Solution> last_packing(const SortedJobs& sorted, Size high, const Run& run) {
  Size low = least_capacity(sorted);
  std::optional<Solution> last_fitted;
  Size probed = -1;
  for (auto left = run.settings.integer("iterations"); left > 0 && !run.stop.requested(); --left) {
    const Size capacity = std::midpoint(low, high);
    if (capacity == probed) break;  // Every later probe would repeat this one.
    probed = capacity;
    if (auto packing = first_fit_decreasing(sorted.sizes, capacity, sorted.machines)) {
      last_fitted = std::move(packing);
      high = capacity;
    } else {
      low = capacity;
    }
  }
  return last_fitted;
}

}  // namespace

Algorithm multifit_accepting(bool (*accepts)(SolutionView machine_of_rank, int machines)) {
  return {.name = "multifit",
          .summary = "bisects on a bin capacity, packing by first fit decreasing",
          .parameters = {Parameter::integer("iterations", "capacities to probe", 1, 10'000, 135)},
          .solve = [accepts](const Instance& instance, Run& run) -> Answer {
            const SortedJobs sorted(instance);
            const LptSchedule fallback = longest_first(sorted);
            const std::optional<Solution> packing = last_packing(sorted, fallback.makespan, run);
            const bool accepted = packing && accepts(*packing, sorted.machines);
            return {.solution = sorted.by_job(accepted ? *packing : fallback.machine_of_rank)};
          }};
}

}  // namespace fairgrid::identical
