// A machine takes the largest free jobs until two more would do, and then the one or two that
// meet the target with the least slack.
#include "algorithms/identical/auto/greedy_fill.hpp"

#include <limits>
#include <numeric>

#include "algorithms/identical/auto/free_jobs.hpp"

namespace fairgrid::identical {
namespace {

class GreedyFill {
 public:
  GreedyFill(const Instance& instance, Budget& budget)
      : sizes_(instance.sizes),
        budget_(budget),
        free_(instance.jobs()),
        machine_of_(instance.jobs(), no_machine) {}

  /// False if the jobs or the budget run out.
  bool cover(int machine, Size target) {
    for (Size need = target; need > 0;) {
      const int largest = free_.first_from(0);
      if (largest == std::ssize(sizes_) || !budget_.spend(10)) return false;
      need -= give(need == target ? largest : next_to_cover(largest, need), machine);
    }
    return true;
  }

  /// False if the budget runs out.
  bool pack(int machine, Size target) {
    for (Size room = target; budget_.spend(30);) {
      const int largest = largest_within(room);
      if (largest == std::ssize(sizes_)) return true;
      room -= give(room == target ? largest : next_to_pack(largest, room), machine);
    }
    return false;
  }

  bool has_free_jobs() { return free_.first_from(0) < std::ssize(sizes_); }

  Solution take_solution() { return std::move(machine_of_); }

 private:
  static constexpr int most_pairs = 16;

  Size give(int job, int machine) {
    free_.take(job);
    machine_of_[job] = machine;
    return sizes_[job];
  }

  int largest_within(Size room) { return free_.first_from(first_below(room + 1)); }

  /// The first job, free or not, that is smaller than `size`.
  [[nodiscard]] int first_below(Size size) const {
    return static_cast<int>(std::ranges::upper_bound(sizes_, size, std::greater()) -
                            sizes_.begin());
  }

  /// The job that meets the need best, alone or with one more; or else the largest.
  int next_to_cover(int largest, Size need) {
    if (sizes_[largest] < (need + 1) / 2) return largest;
    int best = free_.last_before(first_below(need));
    Size least_excess = best >= 0 ? sizes_[best] - need : std::numeric_limits<Size>::max();
    int smaller = free_.last_before(first_below((need + 1) / 2));
    for (int pairs = 0; pairs < most_pairs && least_excess > 0 && smaller < std::ssize(sizes_);
         ++pairs) {
      budget_.spend(100);
      const int larger = free_.last_before(std::min(smaller, first_below(need - sizes_[smaller])));
      if (larger >= 0 && sizes_[larger] + sizes_[smaller] - need < least_excess) {
        least_excess = sizes_[larger] + sizes_[smaller] - need;
        best = larger;
      }
      smaller = free_.first_from(first_below(sizes_[smaller]));
    }
    return best >= 0 ? best : largest;
  }

  /// The job that fills the room best, alone or with one more; or else the largest that fits.
  int next_to_pack(int largest, Size room) {
    if (sizes_[largest] <= room / 2) return largest;
    int best = largest;
    Size least_waste = room - sizes_[largest];
    int smaller = largest_within(room / 2);
    for (int pairs = 0; pairs < most_pairs && least_waste > 0 && smaller < std::ssize(sizes_);
         ++pairs) {
      budget_.spend(100);
      const int larger = largest_within(room - sizes_[smaller]);
      if (larger < smaller && room - sizes_[larger] - sizes_[smaller] < least_waste) {
        least_waste = room - sizes_[larger] - sizes_[smaller];
        best = larger;
      }
      smaller = free_.first_from(first_below(sizes_[smaller]));
    }
    return best;
  }

  const std::vector<Size>& sizes_;
  Budget& budget_;
  FreeJobs free_;
  Solution machine_of_;
};

bool meet_greedily(Incumbent& incumbent, Target target, Budget& budget) {
  const Instance& instance = incumbent.instance();
  GreedyFill fill(instance, budget);
  for (int machine = 0; machine < instance.machines; ++machine) {
    if (!(target.covering() ? fill.cover(machine, target.load) : fill.pack(machine, target.load))) {
      return false;
    }
  }
  if (!target.covering() && fill.has_free_jobs()) return false;
  incumbent.offer(fill.take_solution());
  return true;
}

}  // namespace

void fill_greedily(Incumbent& incumbent, Budget& budget) {
  constexpr int most_targets = 12;
  Target hardest = incumbent.bound();
  for (int left = most_targets; left > 0 && !hardest.met_by(incumbent.value()); --left) {
    if (budget.exhausted()) return;
    const Target target{hardest.sense, std::midpoint(hardest.load, incumbent.next_target().load)};
    if (!meet_greedily(incumbent, target, budget)) hardest = target.eased_by(1);
  }
}

std::optional<Solution> pack_greedily(const Instance& instance, Size capacity, Budget& budget) {
  GreedyFill fill(instance, budget);
  for (int bin = 0; fill.has_free_jobs(); ++bin) {
    if (!fill.pack(bin, capacity)) return std::nullopt;
  }
  return fill.take_solution();
}

}  // namespace fairgrid::identical
