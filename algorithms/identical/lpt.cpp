// Longest processing time first, the paper's NIB (section III.A): each job, from the largest
// down, goes to the least loaded machine.
//
// R. L. Graham, "Bounds on multiprocessing timing anomalies", SIAM Journal on Applied Mathematics
//   17(2), 1969.
#include "algorithms/identical/lpt.hpp"

#include "algorithms/identical/load_heap.hpp"

namespace fairgrid::identical {

LptSchedule longest_first(const SortedJobs& sorted) {
  LoadHeap loads(sorted.machines);
  Solution machine_of_rank;
  machine_of_rank.reserve(sorted.sizes.size());
  for (const Size size : sorted.sizes) machine_of_rank.push_back(loads.add(size));
  return {std::move(machine_of_rank), loads.smallest(), loads.largest()};
}

Algorithm lpt() {
  return {.name = "lpt",
          .summary = "largest job first, each to the least loaded machine",
          .solve = [](const Instance& instance, Run&) -> Answer {
            const SortedJobs sorted(instance);
            return {.solution = sorted.by_job(longest_first(sorted).machine_of_rank)};
          }};
}

}  // namespace fairgrid::identical
