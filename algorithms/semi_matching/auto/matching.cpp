#include "algorithms/semi_matching/auto/matching.hpp"

#include <bit>
#include <cstring>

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

int* Matching::augment(std::span<const int> machines, int* grown, Budget& budget) {
  constexpr std::size_t fewest_trees = 4;
  while (!machines.empty() && !is_complete()) {
    const auto roots = machines.first(std::min<std::size_t>(machines.size(), most_trees));
    machines = machines.subspan(roots.size());
    const bool together = roots.size() >= fewest_trees;
    if (together) search_forest(roots, budget);
    for (std::size_t tree = 0; tree < roots.size() && !budget.exhausted(); ++tree) {
      const Outcome found = together ? outcomes_[tree + 1] : Outcome::undecided;
      bool has_grown = found == Outcome::grown;
      if (found == Outcome::undecided) has_grown = search_tree(roots[tree], budget);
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
  steps_[size++] = {root, none, none};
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
  for (int step = leaf; steps_[step].parent != none; step = steps_[step].parent) {
    owner_[steps_[step].job] = steps_[steps_[step].parent].machine;
  }
}

/// One search waits on memory and on mispredicted branches at every edge. Many together are a few
/// flat loops whose loads overlap. A tree that meets another, or a long list, is left undecided.
void Matching::search_forest(std::span<const int> roots, Budget& budget) {
  int size = 0;
  for (std::size_t index = 0; index < roots.size(); ++index) {
    const auto tree = static_cast<Mark>(index + 1);
    outcome(tree) = Outcome::failed;
    if (marks_[roots[index]] == Mark::closed) continue;
    marks_[roots[index]] = tree;
    steps_[size++] = {roots[index], none, none};
  }
  for (int step = 0; step < size;) {
    const int end = std::min(size, step + steps_in_batch);
    const int count = list_edges(std::exchange(step, end), end);
    size = follow_edges(keep_live_edges(count), size);
    if (!budget.spend(count)) return;
  }
  for (int step = 0; step < size; ++step) {
    Mark& mark = marks_[steps_[step].machine];
    mark = outcome(mark) == Outcome::failed ? Mark::closed : Mark::open;
  }
}

int Matching::list_edges(int first_step, int end_step) {
  constexpr int stride = Candidates::padding;
  for (int step = first_step; step < end_step; ++step) {
    __builtin_prefetch(&candidates_.jobs[candidates_.first[steps_[step].machine]]);
  }
  int count = 0;
  for (int step = first_step; step < end_step; ++step) {
    const int machine = steps_[step].machine;
    const int first = candidates_.first[machine];
    Outcome& so_far = outcome(marks_[machine]);
    int length = candidates_.first[machine + 1] - first;
    if (length > longest_batched_list) so_far = std::max(so_far, Outcome::undecided);
    length &= -static_cast<int>(so_far == Outcome::failed);
    int copied = 0;
    do {
      std::memcpy(&edge_jobs_[count + copied], &candidates_.jobs[first + copied],
                  stride * sizeof(int));
      std::fill_n(&edge_parents_[count + copied], stride, step);
      copied += stride;
    } while (copied < length);
    count += length;
  }
  return count;
}

/// Most edges lead to a closed machine, or to the machine's own job.
int Matching::keep_live_edges(int count) {
  for (int edge = 0; edge < count; ++edge) edge_holders_[edge] = owner_[edge_jobs_[edge]];
  int kept = 0;
  for (int edge = 0; edge < count; ++edge) {
    const int holder = edge_holders_[edge];
    live_edges_[kept] = edge;
    kept += static_cast<int>(marks_[holder] != Mark::closed) &
            static_cast<int>(holder != steps_[edge_parents_[edge]].machine);
  }
  return kept;
}

int Matching::follow_edges(int count, int size) {
  for (const int edge : std::span(live_edges_).first(count)) {
    const int job = edge_jobs_[edge];
    const int parent = edge_parents_[edge];
    const int holder = owner_[job];
    const Mark tree = marks_[steps_[parent].machine];
    const Mark met = marks_[holder];
    const bool is_new = met == Mark::open;
    steps_[size] = {holder, job, parent};
    size += static_cast<int>(is_new);
    marks_[holder] = static_cast<Mark>(static_cast<int>(met) +
                                       static_cast<int>(is_new) * static_cast<int>(tree));
    if (marks_[holder] == tree || outcome(tree) == Outcome::grown) continue;
    outcome(tree) = met == Mark::vacant ? Outcome::grown : Outcome::undecided;
    if (met != Mark::vacant) continue;
    take_if_free(steps_[parent].machine, job);
    shift_jobs(parent);
  }
  return size;
}

}  // namespace fairgrid::semi_matching
