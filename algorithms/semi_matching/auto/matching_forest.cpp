// One search waits on memory at every edge of a large graph. Many together are a few flat loops
// whose loads overlap. A tree that meets another, or a long list, is left unfinished.
#include <bit>
#include <cstring>

#include "algorithms/semi_matching/auto/matching.hpp"

namespace fairgrid::semi_matching {

void Matching::search_forest(std::span<const int> roots, Budget& budget) {
  int size = 0;
  for (std::size_t index = 0; index < roots.size(); ++index) {
    const auto tree = static_cast<Mark>(index + 1);
    decision(tree) = Decision::refuted;
    if (marks_[roots[index]] == Mark::closed) continue;
    marks_[roots[index]] = tree;
    steps_[size++] = {roots[index], no_job, no_parent};
  }
  for (int step = 0; step < size;) {
    const int end = std::min(size, step + steps_in_batch);
    const int count = list_edges(std::exchange(step, end), end);
    size = follow_edges(keep_live_edges(count), size);
    if (!budget.spend(count)) return;
  }
  for (int step = 0; step < size; ++step) {
    Mark& mark = marks_[steps_[step].machine];
    mark = decision(mark) == Decision::refuted ? Mark::closed : Mark::open;
  }
}

/// Copies out these steps' candidates, for the trees that are still searching.
int Matching::list_edges(int first_step, int end_step) {
  constexpr int stride = Candidates::padding;
  for (int step = first_step; step < end_step; ++step) {
    __builtin_prefetch(&candidates_.jobs[candidates_.first[steps_[step].machine]]);
  }
  int count = 0;
  for (int step = first_step; step < end_step; ++step) {
    const int machine = steps_[step].machine;
    const int first = candidates_.first[machine];
    Decision& so_far = decision(marks_[machine]);
    int length = candidates_.first[machine + 1] - first;
    if (length > longest_batched_list) so_far = std::max(so_far, Decision::unfinished);
    length &= -static_cast<int>(so_far == Decision::refuted);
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
  int kept = 0;
  for (int first = 0; first < count; first += 64) {
    const int end = std::min(count, first + 64);
    std::uint64_t live = 0;
    for (int edge = end - 1; edge >= first; --edge) {
      const int holder = owner_[edge_jobs_[edge]];
      live = 2 * live + (static_cast<int>(marks_[holder] != Mark::closed) &
                         static_cast<int>(holder != steps_[edge_parents_[edge]].machine));
    }
    for (; live != 0; live &= live - 1) live_edges_[kept++] = first + std::countr_zero(live);
  }
  return kept;
}

/// Adds the machines not met before to the forest, and returns its new size.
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
    if (marks_[holder] == tree || decision(tree) == Decision::found) continue;
    decision(tree) = met == Mark::vacant ? Decision::found : Decision::unfinished;
    if (met != Mark::vacant) continue;
    take_if_free(steps_[parent].machine, job);
    shift_jobs(parent);
  }
  return size;
}

}  // namespace fairgrid::semi_matching
