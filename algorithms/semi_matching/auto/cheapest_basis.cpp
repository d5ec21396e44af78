// The sets of slots that can be filled together form a transversal matroid, so greed is optimal:
// go through the slots by rising cost, and fill each one that an augmenting path can fill.
//
// Most slots find a free job at once. A search that fails has met only machines whose candidates
// are all held among themselves; these are closed for good, so failures cost linear time in all.
#include "algorithms/semi_matching/auto/cheapest_basis.hpp"

#include <numeric>
#include <queue>

#include "algorithms/semi_matching/auto/candidates.hpp"

namespace fairgrid::semi_matching {
namespace {

/// A partial assignment that grows by one slot at a time. It knows machines by their ranks.
class Matching {
 public:
  Matching(const Instance& instance, const MachineGroups& ranking, Stop stop)
      : candidates_(instance, ranking, stop),
        unseen_(instance.machines),
        forced_(instance.machines, 0),
        state_(instance.machines, State::open),
        tree_(instance.machines),
        owner_(instance.jobs(), instance.machines),
        free_(instance.jobs() / 64 + 1, 0) {
    std::copy_n(&candidates_.first[0], instance.machines, &unseen_[0]);
    for (int job = 0; job < instance.jobs(); ++job) {
      const auto eligible = instance.eligible(job);
      free_[job / 64] |= std::uint64_t{eligible.size() > 1} << job % 64;
      free_jobs_ += static_cast<int>(eligible.size() > 1);
      if (eligible.size() == 1) ++forced_[owner_[job] = ranking.rank_of[eligible.front()]];
    }
  }

  [[nodiscard]] bool is_complete() const { return free_jobs_ == 0; }
  [[nodiscard]] int owner(int job) const { return owner_[job]; }
  /// How many jobs have only this machine. They hold its first slots from the start.
  [[nodiscard]] int forced(int machine) const { return forced_[machine]; }
  [[nodiscard]] bool is_closed(int machine) const { return state_[machine] == State::closed; }

  /// A job never becomes free again, so each machine passes over its list once in all.
  bool take_free_job(int machine) {
    const int end = candidates_.first[machine + 1];
    for (int edge = unseen_[machine]; edge < end; ++edge) {
      const auto job = static_cast<unsigned>(candidates_.jobs[edge]);
      if ((free_[job / 64] >> job % 64 & 1) == 0) continue;
      free_[job / 64] ^= std::uint64_t{1} << job % 64;
      --free_jobs_;
      owner_[job] = machine;
      unseen_[machine] = edge + 1;
      return true;
    }
    unseen_[machine] = end;
    return false;
  }

  /// Breadth first, for a machine with no free candidate: it takes a job from another, which
  /// takes one in turn, until one takes a free job.
  bool augment(int root, Budget& budget) {
    int size = 0;
    tree_[size++] = {root, none, none};
    state_[root] = State::visited;
    for (int parent = 0; parent < size; ++parent) {
      const int first = candidates_.first[tree_[parent].machine];
      const int end = candidates_.first[tree_[parent].machine + 1];
      for (int edge = first; edge < end; ++edge) {
        const int job = candidates_.jobs[edge];
        const int holder = owner_[job];
        if (state_[holder] != State::open) continue;
        state_[holder] = State::visited;
        tree_[size++] = {holder, job, parent};
        if (!take_free_job(holder)) continue;
        shift_jobs(size - 1);
        mark_tree(size, State::open);
        bring_forward(first, edge, end);
        budget.spend(edge - first);
        return true;
      }
      if (!budget.spend(end - first)) return false;
    }
    mark_tree(size, State::closed);
    return false;
  }

 private:
  enum class State : std::uint8_t { open, visited, closed };

  /// A machine in the search tree, and the job that it would give to its parent.
  struct Step {
    int machine;
    int job;
    int parent;
  };

  void shift_jobs(int leaf) {
    for (int step = leaf; step != 0; step = tree_[step].parent) {
      owner_[tree_[step].job] = tree_[tree_[step].parent].machine;
    }
  }

  void mark_tree(int size, State state) {
    for (int step = 0; step < size; ++step) state_[tree_[step].machine] = state;
  }

  /// The front of a long list fills up with jobs that lead nowhere. Swapping in unread ones keeps
  /// later searches from reading that front over and over.
  void bring_forward(int first, int edge, int end) {
    constexpr int long_front = 32;
    if (edge - first < long_front) return;
    int* jobs = &candidates_.jobs[0];
    const int count = std::min(edge - first, end - edge);
    std::swap_ranges(jobs + edge, jobs + edge + count, jobs + first);
  }

  Candidates candidates_;
  /// No candidate before this edge is free.
  LargeArray<int> unseen_;
  LargeArray<int> forced_;
  LargeArray<State> state_;
  LargeArray<Step> tree_;
  LargeArray<int> owner_;
  LargeArray<std::uint64_t> free_;
  int free_jobs_ = 0;
};

/// Offers the slots to a matching by rising cost.
class SlotOrder {
 public:
  SlotOrder(const Costs& costs, MachineGroups& ranking, int machines)
      : costs_(costs), groups_(ranking.groups), growing_(machines), waiting_(machines) {
    std::iota(&growing_[0], &growing_[0] + machines, 0);
    for (int group = 0; group < std::ssize(groups_); ++group) enqueue(group, 1);
  }

  /// Fills what it can of the cheapest slots: those at one position in one group.
  void fill_next(Matching& matching, Budget& budget) {
    const auto [cost, index, position] = queue_.top();
    queue_.pop();
    MachineGroups::Group& group = groups_[index];
    const int end = group.end_rank;
    int kept = group.first_rank;
    int waiting = 0;
    for (int place = kept; place < end; ++place) {
      const int machine = growing_[place];
      if (matching.forced(machine) >= position || matching.take_free_job(machine)) {
        growing_[kept++] = machine;
      } else {
        waiting_[waiting++] = machine;
      }
    }
    budget.spend(end - group.first_rank);
    for (int place = 0; place < waiting && !matching.is_complete(); ++place) {
      const int machine = waiting_[place];
      if (matching.is_closed(machine)) continue;
      if (matching.augment(machine, budget)) growing_[kept++] = machine;
      if (budget.exhausted()) return;
    }
    group.end_rank = kept;
    if (kept > group.first_rank) enqueue(index, position + 1);
  }

 private:
  struct Slots {
    double cost;
    int group;
    int position;
    bool operator<(const Slots& other) const {
      return cost != other.cost ? cost > other.cost : group > other.group;
    }
  };

  void enqueue(int group, int position) {
    queue_.push({costs_.slot(groups_[group].model, position), group, position});
  }

  const Costs& costs_;
  /// Each group's range shrinks to those of its machines in `growing_` that may take more.
  std::vector<MachineGroups::Group>& groups_;
  LargeArray<int> growing_;
  LargeArray<int> waiting_;
  std::priority_queue<Slots> queue_;
};

}  // namespace

Basis cheapest_basis(const Instance& instance, const Costs& costs, Budget& budget) {
  MachineGroups ranking(instance, costs);
  Matching matching(instance, ranking, budget.stop());
  SlotOrder slots(costs, ranking, instance.machines);
  while (!matching.is_complete() && !budget.exhausted()) slots.fill_next(matching, budget);
  Basis basis{Solution(instance.jobs()), matching.is_complete()};
  for (int job = 0; job < instance.jobs(); ++job) {
    basis.machine_of[job] = ranking.machine_at[matching.owner(job)];
  }
  return basis;
}

}  // namespace fairgrid::semi_matching
