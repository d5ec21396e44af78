// P_6's restarts on every cell of the paper's grid: each instruction set beside a scalar heap.
#include <benchmark/benchmark.h>
#include <fmt/format.h>
#include <hwy/targets.h>

#include <cmath>
#include <numeric>

#include "algorithms/identical/bounds.hpp"
#include "algorithms/identical/generator.hpp"
#include "algorithms/machine_covering/paper/restarts.hpp"
#include "tests/support/covering_grid.hpp"
#include "tests/support/solve.hpp"

namespace fairgrid::machine_covering {
namespace {

/// Leaner than the plain reference: no machine numbers, and no allocation within a restart.
BestRestart scalar_heap(const Restarts& restarts) {
  const int jobs = static_cast<int>(restarts.sorted.sizes.size());
  const int machines = restarts.sorted.machines;
  std::vector<Size> sizes;
  std::vector<Size> heap(machines + 1, INT64_MAX);
  BestRestart best;
  do {
    RestartStream stream(restarts.seed, best.done);
    sizes = restarts.sorted.sizes;
    std::fill_n(heap.begin(), machines, 0);
    for (int job = 0; job < jobs; ++job) {
      int chosen = job + stream.below(std::min(restarts.candidates, jobs - job));
      const Size raised = heap[0] + sizes[chosen];
      for (; chosen > job; --chosen) sizes[chosen] = sizes[chosen - 1];
      int hole = 0;
      for (int child = 1; child < machines; child = 2 * hole + 1) {
        child += heap[child + 1] < heap[child] ? 1 : 0;
        if (raised <= heap[child]) break;
        heap[hole] = heap[child];
        hole = child;
      }
      heap[hole] = raised;
    }
  } while (best.record(heap[0], restarts));
  return best;
}

struct Timing {
  std::vector<double> seconds_by_cell;
  std::vector<BestRestart> results;

  [[nodiscard]] double total() const {
    return std::accumulate(seconds_by_cell.begin(), seconds_by_cell.end(), 0.0);
  }
};

Timing time_grid(BestRestart (*search)(const Restarts&), bool stop_at_bound) {
  Timing timing;
  Random random(2019);
  for (const auto& [jobs, machines] : testing::covering_grid()) {
    double& seconds = timing.seconds_by_cell.emplace_back();
    for (int size_class = 1; size_class <= 5; ++size_class) {
      const SortedJobs sorted(generate(jobs, machines, size_class, random));
      const Size enough =
          stop_at_bound ? counting_bound(Sense::maximise, sorted.sizes, machines) : INT64_MAX;
      const std::uint64_t seed = random.bits();
      const double start = testing::cpu_seconds();
      for (int k = 2; k <= 6; ++k) {
        timing.results.push_back(search({sorted, k, 1500, seed * k, enough}));
        benchmark::DoNotOptimize(timing.results.back());
        if (timing.results.back().smallest_load >= enough) break;
      }
      seconds += testing::cpu_seconds() - start;
    }
  }
  return timing;
}

bool compare(bool stop_at_bound) {
  const Timing heap = time_grid(scalar_heap, stop_at_bound);
  fmt::print("exit at the bound {}: scalar heap {:.3f} s\n", stop_at_bound ? "on" : "off",
             heap.total());
  bool equal = true;
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    const Timing lanes = time_grid(best_restart_in_lanes, stop_at_bound);
    equal = equal && lanes.results == heap.results;
    double logarithms = 0;
    for (std::size_t cell = 0; cell < heap.seconds_by_cell.size(); ++cell) {
      logarithms += std::log(heap.seconds_by_cell[cell] / lanes.seconds_by_cell[cell]);
    }
    fmt::print("  {:8} {:.3f} s: {:.1f} times in all, {:.1f} as the cells' geometric mean\n",
               hwy::TargetName(target), lanes.total(), heap.total() / lanes.total(),
               std::exp(logarithms / heap.seconds_by_cell.size()));
  }
  hwy::SetSupportedTargetsForTest(0);
  if (!equal) fmt::print("THE RESULTS DIFFER\n");
  return equal;
}

}  // namespace
}  // namespace fairgrid::machine_covering

int main() {
  using fairgrid::machine_covering::compare;
  return compare(false) && compare(true) ? 0 : 1;
}
