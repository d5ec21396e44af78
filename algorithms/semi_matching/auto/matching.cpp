#include "algorithms/semi_matching/auto/matching.hpp"

#include <bit>

namespace fairgrid::semi_matching {

Matching::Matching(const Instance& instance, const MachineGroups& ranking, Stop stop)
    : candidates_(instance, ranking, stop),
      unseen_(instance.machines),
      forced_(instance.machines, 0),
      marks_(instance.machines + 1, Mark::open),
      steps_(instance.machines + 1),
      owner_(instance.jobs(), instance.machines),
      free_(instance.jobs() / 64 + 1) {
  std::copy_n(&candidates_.first[0], instance.machines, &unseen_[0]);
  marks_[instance.machines] = Mark::vacant;
  for (int first_job = 0; first_job < instance.jobs(); first_job += 64) {
    std::uint64_t bits = 0;
    for (int job = std::min(instance.jobs(), first_job + 64) - 1; job >= first_job; --job) {
      const auto eligible = instance.eligible(job);
      bits = 2 * bits + static_cast<int>(eligible.size() > 1);
      if (eligible.size() == 1) ++forced_[owner_[job] = ranking.rank_of[eligible.front()]];
    }
    free_[first_job / 64] = bits;
    free_jobs_ += std::popcount(bits);
  }
}

int* Matching::augment(std::span<const int> machines, int* grown, Searches searches,
                       Budget& budget) {
  constexpr std::size_t fewest_trees = 4;
  while (!machines.empty() && !is_complete()) {
    const auto roots = machines.first(std::min<std::size_t>(machines.size(), most_trees));
    machines = machines.subspan(roots.size());
    const bool together = searches == Searches::batched && roots.size() >= fewest_trees;
    if (together) search_forest(roots, budget);
    for (std::size_t tree = 0; tree < roots.size() && !budget.exhausted(); ++tree) {
      const Decision found = together ? decisions_[tree + 1] : Decision::unfinished;
      bool has_grown = found == Decision::found;
      if (found == Decision::unfinished) has_grown = search_tree(roots[tree], budget);
      *grown = roots[tree];
      grown += static_cast<int>(has_grown);
    }
    if (budget.exhausted()) break;
  }
  return grown;
}

/// Breadth first from one machine, asking each new one at once for a free job.
bool Matching::search_tree(int root, Budget& budget) {
  if (marks_[root] == Mark::closed || is_complete()) return false;
  int size = 0;
  const auto mark_tree = [&](Mark mark) {
    for (int step = 0; step < size; ++step) marks_[steps_[step].machine] = mark;
  };
  steps_[size++] = {root, no_job, no_parent};
  marks_[root] = Mark::visited;
  for (int parent = 0; parent < size; ++parent) {
    const int first = candidates_.first[steps_[parent].machine];
    const int end = candidates_.first[steps_[parent].machine + 1];
    for (int edge = first; edge < end; ++edge) {
      const int job = candidates_.jobs[edge];
      const int holder = owner_[job];
      if (marks_[holder] != Mark::open) continue;
      marks_[holder] = Mark::visited;
      steps_[size++] = {holder, job, parent};
      if (!take_free_job(holder)) continue;
      shift_jobs(size - 1);
      mark_tree(Mark::open);
      bring_forward(first, edge, end);
      budget.spend(edge - first);
      return true;
    }
    if (!budget.spend(end - first)) return false;
  }
  mark_tree(Mark::closed);
  return false;
}

/// The front of a long list fills up with jobs that lead nowhere. Swapping in unread ones keeps
/// later searches from reading that front over and over.
void Matching::bring_forward(int first, int edge, int end) {
  constexpr int long_front = 32;
  if (edge - first < long_front) return;
  int* jobs = &candidates_.jobs[0];
  const int count = std::min(edge - first, end - edge);
  std::swap_ranges(jobs + edge, jobs + edge + count, jobs + first);
}

void Matching::shift_jobs(int leaf) {
  for (int step = leaf; steps_[step].parent != no_parent; step = steps_[step].parent) {
    owner_[steps_[step].job] = steps_[steps_[step].parent].machine;
  }
}

}  // namespace fairgrid::semi_matching
