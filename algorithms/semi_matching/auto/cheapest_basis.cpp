// The sets of slots that can be filled together form a transversal matroid, so greed is optimal:
// go through the slots by rising cost, and fill each one that an augmenting path can fill.
//
// J. Edmonds, "Matroids and the greedy algorithm", Mathematical Programming 1, 1971.
#include "algorithms/semi_matching/auto/cheapest_basis.hpp"

#include <numeric>

#include "algorithms/search/radix_heap.hpp"

namespace fairgrid::semi_matching {
namespace {

/// Offers the slots to a matching by rising cost.
class SlotOrder {
 public:
  SlotOrder(const Costs& costs, MachineGroups& ranking, int machines)
      : costs_(costs), groups_(ranking.groups), growing_(machines), waiting_(machines) {
    std::iota(&growing_[0], &growing_[0] + machines, 0);
    for (int group = 0; group < std::ssize(groups_); ++group) enqueue(group, 1);
  }

  /// Fills what it can of the cheapest slots: those at one position in one group.
  void fill_next(Matching& matching, Searches searches, Budget& budget) {
    const auto [index, position] = queue_.pop();
    MachineGroups::Group& group = groups_[index];
    const int end = group.end_rank;
    int kept = group.first_rank;
    std::size_t waiting = 0;
    int fewest_forced = std::numeric_limits<int>::max();
    for (int place = kept; place < end; ++place) {
      const int machine = growing_[place];
      fewest_forced = std::min(fewest_forced, matching.forced(machine));
      if (matching.forced(machine) >= position || matching.take_free_job(machine)) {
        growing_[kept++] = machine;
      } else {
        waiting_[waiting++] = machine;
      }
    }
    budget.spend(end - group.first_rank);
    kept =
        matching.augment({&waiting_[0], waiting}, &growing_[kept], searches, budget) - &growing_[0];
    group.end_rank = kept;
    if (kept > group.first_rank) enqueue(index, std::max(position, fewest_forced) + 1);
  }

 private:
  struct Slots {
    int group;
    int position;
  };

  void enqueue(int group, int position) {
    queue_.push(costs_.slot(groups_[group].model, position), {group, position});
  }

  const Costs& costs_;
  /// Each group's range shrinks to those of its machines in `growing_` that may take more.
  std::vector<MachineGroups::Group>& groups_;
  LargeArray<int> growing_;
  LargeArray<int> waiting_;
  RadixHeap<Slots> queue_;
};

}  // namespace

Basis cheapest_basis(const Instance& instance, const Costs& costs, Searches searches,
                     Budget& budget) {
  MachineGroups ranking(instance, costs);
  Matching matching(instance, ranking, budget.stop());
  SlotOrder slots(costs, ranking, instance.machines);
  while (!matching.is_complete() && !budget.exhausted())
    slots.fill_next(matching, searches, budget);
  Basis basis{Solution(instance.jobs()), matching.is_complete()};
  for (int job = 0; job < instance.jobs(); ++job) {
    basis.machine_of[job] = ranking.machine_at[matching.owner(job)];
  }
  return basis;
}

}  // namespace fairgrid::semi_matching
