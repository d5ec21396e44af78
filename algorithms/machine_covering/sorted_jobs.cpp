#include "algorithms/machine_covering/sorted_jobs.hpp"

#include <algorithm>
#include <utility>

namespace fairgrid::machine_covering {

SortedJobs::SortedJobs(const Instance& instance)
    : machines(instance.machines), sizes(instance.jobs()), jobs(instance.jobs()) {
  std::vector<std::pair<Size, int>> order(instance.jobs());
  for (int job = 0; job < instance.jobs(); ++job) order[job] = {-instance.sizes[job], job};
  std::sort(order.begin(), order.end());
  for (int rank = 0; rank < instance.jobs(); ++rank) {
    sizes[rank] = -order[rank].first;
    jobs[rank] = order[rank].second;
  }
}

Solution SortedJobs::by_job(SolutionView machine_of_rank) const {
  Solution solution(jobs.size());
  for (std::size_t rank = 0; rank < jobs.size(); ++rank) {
    solution[jobs[rank]] = machine_of_rank[rank];
  }
  return solution;
}

}  // namespace fairgrid::machine_covering
