// A machine takes the largest free jobs until two more would do, and then the one or two that
// pass the target by least.
#include "algorithms/machine_covering/auto/greedy_cover.hpp"

#include <limits>
#include <numeric>

namespace fairgrid::machine_covering {
namespace {

/// The jobs without a machine. Taken ones are skipped along links that shorten with use.
class FreeJobs {
 public:
  explicit FreeJobs(int jobs) : after_(jobs + 1), before_(jobs + 1) {
    std::iota(after_.begin(), after_.end(), 0);
    std::iota(before_.begin(), before_.end(), 0);
  }

  /// The number of jobs, if there is none.
  int first_from(int job) { return follow(after_, job); }
  /// -1, if there is none.
  int last_before(int job) { return follow(before_, job) - 1; }

  void take(int job) {
    after_[job] = job + 1;
    before_[job + 1] = job;
  }

 private:
  static int follow(std::vector<int>& links, int at) {
    while (links[at] != at) at = links[at] = links[links[at]];
    return at;
  }

  std::vector<int> after_;
  std::vector<int> before_;
};

class GreedyCover {
 public:
  GreedyCover(const Instance& instance, Budget& budget)
      : sizes_(instance.sizes),
        budget_(budget),
        free_(instance.jobs()),
        machine_of_(instance.jobs(), no_machine) {}

  /// False if the jobs or the budget run out.
  bool fill(int machine, Size target) {
    for (Size need = target; need > 0;) {
      const int largest = free_.first_from(0);
      if (largest == std::ssize(sizes_) || !budget_.spend(10)) return false;
      const int job = need == target ? largest : next_job(largest, need);
      free_.take(job);
      machine_of_[job] = machine;
      need -= sizes_[job];
    }
    return true;
  }

  Solution take_solution() { return std::move(machine_of_); }

 private:
  /// The first job, free or not, that is smaller than `size`.
  [[nodiscard]] int first_below(Size size) const {
    return static_cast<int>(std::ranges::upper_bound(sizes_, size, std::greater()) -
                            sizes_.begin());
  }

  /// The job that meets the need best, alone or with one more; or else the largest.
  int next_job(int largest, Size need) {
    constexpr int most_pairs = 16;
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

  const std::vector<Size>& sizes_;
  Budget& budget_;
  FreeJobs free_;
  Solution machine_of_;
};

bool reach_greedily(Incumbent& incumbent, Size target, Budget& budget) {
  const Instance& instance = incumbent.instance();
  GreedyCover cover(instance, budget);
  for (int machine = 0; machine < instance.machines; ++machine) {
    if (!cover.fill(machine, target)) return false;
  }
  incumbent.offer(cover.take_solution());
  return true;
}

}  // namespace

void cover_greedily(Incumbent& incumbent, Budget& budget) {
  constexpr int most_targets = 12;
  Size highest = incumbent.bound();
  for (int left = most_targets; left > 0 && incumbent.value() < highest; --left) {
    if (budget.exhausted()) return;
    const Size target = std::midpoint(highest, incumbent.value() + 1);
    if (!reach_greedily(incumbent, target, budget)) highest = target - 1;
  }
}

}  // namespace fairgrid::machine_covering
