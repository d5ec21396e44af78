#include "algorithms/machine_covering/sorted_jobs.hpp"

#include <algorithm>
#include <utility>

namespace fairgrid::machine_covering {
namespace {

/// Says whether it finished. Long ranges are sorted by halves, with a look at the stop in between.
bool sort_in_pieces(std::span<std::pair<Size, int>> order, Stop stop) {
  constexpr std::size_t longest_piece = 1 << 20;
  if (order.size() <= longest_piece) {
    std::sort(order.begin(), order.end());
    return true;
  }
  const std::size_t half = order.size() / 2;
  for (const auto piece : {order.first(half), order.subspan(half)}) {
    if (!sort_in_pieces(piece, stop) || stop.requested()) return false;
  }
  std::ranges::inplace_merge(order, order.subspan(half).begin());
  return true;
}

}  // namespace

SortedJobs::SortedJobs(const Instance& instance) : SortedJobs(*unless_stopped(instance, {})) {}

std::optional<SortedJobs> SortedJobs::unless_stopped(const Instance& instance, Stop stop) {
  std::vector<std::pair<Size, int>> order;
  order.reserve(instance.jobs());
  for (int job = 0; job < instance.jobs(); ++job) order.emplace_back(-instance.sizes[job], job);
  if (!sort_in_pieces(order, stop)) return std::nullopt;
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

}  // namespace fairgrid::machine_covering
