#include "algorithms/fair_allocation/auto/covers.hpp"

#include <array>
#include <cassert>

#include "algorithms/fair_allocation/capacity.hpp"

namespace fairgrid::fair_allocation {
namespace {

/// Takes jobs by falling benefit, so the job that completes a cover is its least, and none is
/// spare.
class CoverLister {
 public:
  CoverLister(const Instance& instance, int machine, std::size_t most, Budget& budget)
      : most_(most), budget_(budget) {
    const Capacity capacity(instance.capacities[machine]);
    for (int job = 0; job < instance.jobs(); ++job) {
      const Item item{instance.benefit(machine, job),
                      capacity.ticks(instance.workload(machine, job)), JobSet{1} << job};
      if (item.benefit > 0 && item.ticks <= capacity.limit()) items_.push_back(item);
    }
    std::ranges::stable_sort(items_, std::greater{}, &Item::benefit);
    tabulate_reach();
  }

  /// Returns false if it gave up.
  bool extend(JobSet taken, std::size_t first, Ticks room, double missing) {
    for (std::size_t next = first; next < items_.size(); ++next) {
      if (reach_[next][room >> cell_bits] * (1 + 1e-12) < missing) break;
      const Item& item = items_[next];
      if (!budget_.spend(8) || covers.size() > most_) return false;
      if (item.ticks > room) continue;
      if (item.benefit > missing) {
        covers.push_back(taken | item.job);
      } else if (!extend(taken | item.job, next + 1, room - item.ticks, missing - item.benefit)) {
        return false;
      }
    }
    return true;
  }

  std::vector<JobSet> covers;

 private:
  struct Item {
    double benefit;
    Ticks ticks;
    JobSet job;
  };
  /// A capacity is 2^56 to 2^57 ticks, which makes 256 to 512 cells.
  static constexpr int cell_bits = 48;
  static constexpr int cells = 513;

  /// A knapsack table on workloads rounded down to cells, which can only overstate.
  void tabulate_reach() {
    reach_.resize(items_.size() + 1);
    for (auto next = items_.size(); next > 0; --next) {
      const Item& item = items_[next - 1];
      const Ticks width = item.ticks >> cell_bits;
      reach_[next - 1] = reach_[next];
      for (Ticks cell = width; cell < cells; ++cell) {
        reach_[next - 1][cell] =
            std::max(reach_[next][cell], reach_[next][cell - width] + item.benefit);
      }
      budget_.spend(cells);
    }
  }

  std::size_t most_;
  Budget& budget_;
  std::vector<Item> items_;
  /// The most benefit that the items from each one on can bring, for each room.
  std::vector<std::array<double, cells>> reach_;
};

}  // namespace

std::optional<std::vector<JobSet>> list_covers(const Instance& instance, int machine, double score,
                                               std::size_t most, Budget& budget) {
  assert(instance.jobs() <= most_jobs_in_set);
  const double capacity = instance.capacities[machine];
  CoverLister lister(instance, machine, most, budget);
  if (!lister.extend(0, 0, Capacity(capacity).limit(), score * capacity)) return std::nullopt;
  if (lister.covers.size() > most) return std::nullopt;
  return std::move(lister.covers);
}

}  // namespace fairgrid::fair_allocation
