#include "algorithms/identical/sorted_jobs.hpp"

#include <utility>

#include "algorithms/search/sorting.hpp"

namespace fairgrid::identical {

SortedJobs::SortedJobs(const Instance& instance) : SortedJobs(*unless_stopped(instance, {})) {}

std::optional<SortedJobs> SortedJobs::unless_stopped(const Instance& instance, Stop stop) {
  std::vector<std::pair<Size, int>> order;
  order.reserve(instance.jobs());
  for (int job = 0; job < instance.jobs(); ++job) order.emplace_back(-instance.sizes[job], job);
  if (!sort_unless_stopped(std::span(order), stop)) return std::nullopt;
  SortedJobs sorted;
  sorted.machines = instance.machines;
  sorted.sizes.reserve(order.size());
  sorted.jobs.reserve(order.size());
  for (const auto& [negated_size, job] : order) {
    sorted.sizes.push_back(-negated_size);
    sorted.jobs.push_back(job);
  }
  return sorted;
}

Solution SortedJobs::by_job(SolutionView machine_of_rank) const {
  Solution solution(jobs.size());
  for (std::size_t rank = 0; rank < jobs.size(); ++rank) {
    solution[jobs[rank]] = machine_of_rank[rank];
  }
  return solution;
}

}  // namespace fairgrid::identical
