#pragma once

#include <array>
#include <cstdint>

#include "algorithms/search/decision.hpp"
#include "algorithms/semi_matching/auto/candidates.hpp"

namespace fairgrid::semi_matching {

/// Both find the same optimum. Batches are quicker once the graph outgrows the caches.
enum class Searches { single, batched };

/// A partial assignment that grows by one job at a time, along augmenting paths: a machine takes a
/// job from another, which takes one in turn, until one takes a free job. A search that fails has
/// met only machines whose candidates are all held among themselves. These are closed for good, so
/// failures cost linear time in all. Machines go by their ranks.
class Matching {
 public:
  Matching(const Instance& instance, const MachineGroups& ranking, Stop stop);

  [[nodiscard]] bool is_complete() const { return free_jobs_ == 0; }
  /// One past the last rank if the job has none.
  [[nodiscard]] int owner(int job) const { return owner_[job]; }
  /// How many jobs have only this machine. They hold its first slots from the start.
  [[nodiscard]] int forced(int machine) const { return forced_[machine]; }

  /// A job never becomes free again, so each machine passes over its list once in all.
  bool take_free_job(int machine) {
    const int end = candidates_.first[machine + 1];
    for (int edge = unseen_[machine]; edge < end; ++edge) {
      if (!take_if_free(machine, candidates_.jobs[edge])) continue;
      unseen_[machine] = edge + 1;
      return true;
    }
    unseen_[machine] = end;
    return false;
  }

  /// Gives one more job to each of these machines that can get one; none has a free candidate.
  /// Writes those that did from `grown` on, and returns their end.
  int* augment(std::span<const int> machines, int* grown, Searches searches, Budget& budget);

 private:
  /// A machine's mark. The values between `open` and `vacant` number the trees of a forest.
  enum class Mark : std::uint8_t { open = 0, visited = 1, vacant = 254, closed = 255 };

  /// A machine in a search tree, and the job that it would give to its parent.
  struct Step {
    int machine;
    int job;
    int parent;
  };

  static constexpr int no_parent = -1;
  /// A batch is long enough for its loads to overlap, and its lists still fit the first cache.
  static constexpr int most_trees = 128;
  static constexpr int steps_in_batch = 128;
  static constexpr int longest_batched_list = 32;
  static constexpr int edges_in_batch = steps_in_batch * longest_batched_list;

  bool take_if_free(int machine, unsigned job) {
    const std::uint64_t bit = std::uint64_t{1} << job % 64;
    if ((free_[job / 64] & bit) == 0) return false;
    free_[job / 64] ^= bit;
    --free_jobs_;
    owner_[job] = machine;
    return true;
  }

  bool search_tree(int root, Budget& budget);
  void bring_forward(int first, int edge, int end);
  void shift_jobs(int leaf);

  void search_forest(std::span<const int> roots, Budget& budget);
  int list_edges(int first_step, int end_step);
  int keep_live_edges(int count);
  int follow_edges(int count, int size);
  Decision& decision(Mark tree) { return decisions_[static_cast<int>(tree)]; }

  Candidates candidates_;
  /// No candidate before this edge is free.
  LargeArray<int> unseen_;
  LargeArray<int> forced_;
  LargeArray<Mark> marks_;
  LargeArray<Step> steps_;
  LargeArray<int> owner_;
  LargeArray<std::uint64_t> free_;
  int free_jobs_ = 0;

  std::array<Decision, 256> decisions_{};
  std::array<int, edges_in_batch + Candidates::padding> edge_jobs_{};
  std::array<int, edges_in_batch + Candidates::padding> edge_parents_{};
  std::array<int, edges_in_batch> live_edges_{};
};

}  // namespace fairgrid::semi_matching
