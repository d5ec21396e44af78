// CancelAll (Fakcharoenphol, Laekhanukit and Nanongkai): split the slots at their median cost, and
// cancel every path from the dear half to the cheap half with one flow. What the dear half still
// reaches has its cheap slots full for good; the rest has its dear slots empty for good.
//
// J. Fakcharoenphol, B. Laekhanukit and D. Nanongkai, "Faster algorithms for semi-matching
//   problems", ACM Transactions on Algorithms 10(3), 2014.

#include <numeric>

#include "algorithms/semi_matching/paper/dinitz.hpp"
#include "algorithms/semi_matching/paper/methods.hpp"
#include "algorithms/semi_matching/problem.hpp"

namespace fairgrid::semi_matching {
namespace {

/// For each machine, the range in which its final load lies.
class OpenSlots {
 public:
  OpenSlots(const Instance& instance, const Costs& costs)
      : costs_(costs), fewest_(instance.machines), most_(machine_degrees(instance)) {}

  /// A cost with open slots both above and within it; none if no move in the part could gain.
  std::optional<double> median(std::span<const int> part, const Schedule& schedule, Stop stop) {
    double dearest_used = -infinity;
    double cheapest_free = infinity;
    for (const int machine : part) {
      const int load = schedule.load(machine);
      if (load > fewest_[machine])
        dearest_used = std::max(dearest_used, costs_.slot(machine, load));
      if (load < most_[machine]) {
        cheapest_free = std::min(cheapest_free, costs_.slot(machine, load + 1));
      }
    }
    if (dearest_used <= cheapest_free) return std::nullopt;
    // A slot dearer than any in use will never be filled, and the cheaper ones stay filled.
    slots_.clear();
    for (const int machine : part) {
      if (stop.requested()) return std::nullopt;
      for (int position = fewest_[machine] + 1; position <= most_[machine]; ++position) {
        const double cost = costs_.slot(machine, position);
        if (cost >= dearest_used) break;
        if (cost >= cheapest_free) slots_.push_back(cost);
      }
    }
    const auto middle = slots_.begin() + std::ssize(slots_) / 2;
    std::ranges::nth_element(slots_, middle);
    return *middle;
  }

  [[nodiscard]] int within(int machine, double threshold) const {
    return costs_.slots_within(machine, threshold, fewest_[machine], most_[machine]);
  }
  void settle(int machine, int capacity, bool congested) {
    (congested ? fewest_ : most_)[machine] = capacity;
  }

 private:
  const Costs& costs_;
  std::vector<int> fewest_;
  std::vector<int> most_;
  std::vector<double> slots_;
};

}  // namespace

bool cancel_all_paths(const Instance& instance, const Costs& costs, Schedule& schedule,
                      Budget& budget) {
  if (budget.exhausted()) return false;
  OpenSlots open(instance, costs);
  Dinitz flow(instance, schedule);
  std::vector<int> capacity(instance.machines);
  std::vector<int> machines(instance.machines);
  std::iota(machines.begin(), machines.end(), 0);
  std::vector<std::span<int>> parts{machines};
  while (!parts.empty() && !budget.exhausted()) {
    const std::span<int> part = parts.back();
    parts.pop_back();
    const std::optional<double> median = open.median(part, schedule, budget.stop());
    if (!median) continue;
    for (const int machine : part) capacity[machine] = open.within(machine, *median);
    flow.drain(part, capacity, budget);
    for (const int machine : part) {
      open.settle(machine, capacity[machine], flow.is_congested(machine));
    }
    const auto rest = std::ranges::stable_partition(
        part, [&](int machine) { return flow.is_congested(machine); });
    parts.emplace_back(part.begin(), rest.begin());
    parts.emplace_back(rest);
  }
  return !budget.exhausted();
}

Algorithm cancel_all() {
  return {.name = "cancel-all",
          .summary = "exact: divides the marginal costs at their median, with one flow a division",
          .solve = [](const Instance& instance, Run& run) {
            const Costs costs(instance);
            Schedule schedule(instance, least_flexible_first(instance, costs, run));
            Budget budget(Budget::unlimited, run.stop);
            const bool proven = cancel_all_paths(instance, costs, schedule, budget);
            return std::move(schedule).answer(costs, proven);
          }};
}

}  // namespace fairgrid::semi_matching
