#include "algorithms/fair_allocation/paper/ranking.hpp"

#include "algorithms/search/sorting.hpp"

namespace fairgrid::fair_allocation {
namespace {

constexpr int ranks_in_block = 64;
constexpr double benefit_rounding = 1e-13;

/// Ordered as the thesis's findHighestJob chooses.
Keyed rank_key(const std::vector<double>& benefits, int job) { return {-benefits[job], job}; }

}  // namespace

Ranking::Ranking(const Instance& instance, int machine, Merit merit, Stop stop)
    : benefits_(instance.benefits.on(machine)),
      merit_(merit),
      lightest_(instance.jobs() / ranks_in_block + 1) {
  std::vector<Keyed> keyed(benefits_.size());
  for (int job = 0; job < instance.jobs(); ++job) {
    keyed[job] = merit == Merit::benefit
                     ? rank_key(benefits_, job)
                     : Keyed{-density(benefits_[job], instance.workload(machine, job)), job};
  }
  jobs_ = sorted_by_key(std::move(keyed), stop);
  if (!instance.workloads.shared() || stop.requested()) return;
  std::ranges::fill(lightest_, std::numeric_limits<double>::infinity());
  for (int rank = 0; rank < instance.jobs(); ++rank) {
    double& lightest = lightest_[rank / ranks_in_block];
    lightest = std::min(lightest, instance.workload(machine, jobs_[rank]));
  }
}

bool Ranking::holds_for(const std::vector<double>& benefits) {
  const int top = jobs_.front();
  if (benefits[top] == 0 || benefits_[top] == 0) return benefits == benefits_;
  // Memory is read far faster in order, so only jobs that rounding could swap are read by rank.
  const double factor = benefits[top] / benefits_[top];
  for (std::size_t job = 0; job < benefits.size(); ++job) {
    const double expected = factor * benefits_[job];
    if (std::abs(benefits[job] - expected) > benefit_rounding * expected) return false;
  }
  if (merit_ == Merit::density) return true;
  if (!close_calls_) close_calls_ = find_close_calls();
  return std::ranges::all_of(*close_calls_, [&](int rank) {
    return rank_key(benefits, jobs_[rank - 1]) < rank_key(benefits, jobs_[rank]);
  });
}

std::vector<int> Ranking::find_close_calls() const {
  std::vector<int> ranks;
  for (int rank = 1; rank < std::ssize(jobs_); ++rank) {
    if (benefits_[jobs_[rank - 1]] <= benefits_[jobs_[rank]] * (1 + 4 * benefit_rounding)) {
      ranks.push_back(rank);
    }
  }
  return ranks;
}

int Ranking::next_fit(int rank, const std::vector<bool>& taken, const MachineLoads& loads,
                      int machine) {
  const int end = static_cast<int>(jobs_.size());
  while (first_free_ < end && taken[jobs_[first_free_]]) ++first_free_;
  for (rank = std::max(rank, first_free_); rank < end;) {
    const int block = rank / ranks_in_block;
    const int block_end = std::min(end, (block + 1) * ranks_in_block);
    if (!loads.has_room(machine, lightest_[block])) rank = block_end;
    for (; rank < block_end; ++rank) {
      if (!taken[jobs_[rank]] && loads.fits(machine, jobs_[rank])) return rank;
    }
  }
  return end;
}

}  // namespace fairgrid::fair_allocation
