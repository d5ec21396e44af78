#include "algorithms/balance/greedy.hpp"

#include <cmath>

#include "algorithms/balance/auto/targets.hpp"
#include "algorithms/balance/problem.hpp"
#include "algorithms/search/sorting.hpp"

namespace fairgrid::balance {
namespace {

/// With more pairs of an item and a machine, each item looks at only some of the machines.
constexpr Size most_pairs_tried = 200'000'000;

class Placer {
 public:
  Placer(const Instance& instance, const Question& rules, Stop stop)
      : instance_(instance),
        model_(rules.model),
        limits_(rules.limits),
        stop_(stop),
        machine_of_(model_.size(), no_machine),
        sums_(model_.machines, model_.dimensions),
        barred_for_(model_.machines, -1),
        jobs_left_(instance.jobs()) {
    for (int machine = 0; machine < model_.machines; ++machine) {
      loads_.push_back(instance.load(machine, 0));
      slowness_.push_back(static_cast<double>(instance.speed_unit) /
                          static_cast<double>(instance.speeds.of(machine, instance.speed_unit)));
      if (!limits_.most_used) jobs_owed_ += owed(machine);
    }
  }

  Solution place_all() {
    const std::vector<int> order = hardest_first();
    for (const int item : order) {
      bar_machines(item);
      if (model_.home[item] != no_machine && fits(item, model_.home[item]))
        place(item, model_.home[item]);
    }
    for (const int item : order) {
      if (machine_of_[item] != no_machine) continue;
      bar_machines(item);
      const int machine = limits_.most_used ? first_with_room(item) : least_loaded(item);
      place(item, machine != no_machine ? machine : any_allowed(item));
    }
    if (limits_.moves != no_limit && !limits_.most_used) relieve_fullest();
    return std::move(machine_of_);
  }

 private:
  /// Items with one machine first. Where only the capacities count, all dimensions do.
  [[nodiscard]] std::vector<int> hardest_first() const {
    std::vector<Keyed> keyed;
    for (int item = 0; item < model_.size(); ++item) {
      double share = 0;
      for (int dimension = 0; dimension < (limits_.most_used ? model_.dimensions : 1);
           ++dimension) {
        share += static_cast<double>(model_.needs[item][dimension]) /
                 static_cast<double>(std::max<Size>(limits_.most[0][dimension], 1));
      }
      const std::vector<bool>& allowed = model_.items[item].allowed;
      const bool is_pinned = std::count(allowed.begin(), allowed.end(), true) == 1;
      keyed.emplace_back(is_pinned ? -HUGE_VAL : -share, item);
    }
    return sorted_by_key(std::move(keyed), stop_);
  }

  [[nodiscard]] Size owed(int machine) const {
    return std::clamp<Size>(
        limits_.least[machine][count_dimension] - sums_[machine][count_dimension], 0,
        instance_.jobs());
  }

  [[nodiscard]] int machines_to_try() const {
    const Size affordable =
        stop_.requested() ? 0 : most_pairs_tried / model_.size() / (limits_.most_used ? 4 : 1);
    return std::min<Size>(model_.machines, std::max<Size>(16, affordable));
  }

  void bar_machines(int item) {
    ++round_;
    for (const int group : model_.items[item].groups) {
      for (const int other : model_.groups[group]) {
        if (machine_of_[other] != no_machine) barred_for_[machine_of_[other]] = round_;
      }
    }
  }

  [[nodiscard]] bool fits(int item, int machine) const {
    const Size jobs = model_.needs[item][count_dimension];
    return barred_for_[machine] != round_ && model_.items[item].allows(machine) &&
           limits_.have_room(machine, sums_[machine], model_.needs[item]) &&
           (jobs_owed_ == 0 || jobs_left_ - jobs >= jobs_owed_ - std::min(jobs, owed(machine)));
  }

  int least_loaded(int item) {
    const double work =
        instance_.goal == Goal::smallest ? 0 : static_cast<double>(model_.work(item));
    int best = no_machine;
    double least = HUGE_VAL;
    for (int left = machines_to_try(); left > 0;) {
      const int end = std::min(model_.machines, next_ + left);
      for (int machine = next_; machine < end; ++machine) {
        const double load = loads_[machine] + work * slowness_[machine];
        if (load >= least || !fits(item, machine)) continue;
        least = load;
        best = machine;
      }
      left -= end - next_;
      next_ = end % model_.machines;
    }
    return best;
  }

  int first_with_room(int item) {
    const int tried = machines_to_try();
    const int end = stop_.requested() ? std::min(model_.machines, next_ + tried) : model_.machines;
    for (int machine = std::max(0, next_ + 1 - tried); machine < end; ++machine) {
      if (!fits(item, machine)) continue;
      next_ = std::max(next_, machine);
      return machine;
    }
    return no_machine;
  }

  [[nodiscard]] int any_allowed(int item) const {
    if (model_.home[item] != no_machine) return model_.home[item];
    int machine = item % model_.machines;
    while (!model_.items[item].allows(machine)) machine = (machine + 1) % model_.machines;
    return machine;
  }

  void change(int item, int machine, int sign) {
    if (!limits_.most_used) jobs_owed_ -= owed(machine);
    add_to(sums_[machine], model_.needs[item], sign);
    if (!limits_.most_used) jobs_owed_ += owed(machine);
    jobs_left_ -= sign * model_.needs[item][count_dimension];
    moves_ += sign * model_.items[item].moves_to(machine);
    loads_[machine] = instance_.load(machine, sums_[machine][work_dimension]);
  }

  void place(int item, int machine) {
    if (machine_of_[item] != no_machine) change(item, machine_of_[item], -1);
    change(item, machine_of_[item] = machine, 1);
  }

  /// The item whose move brings the two machines' loads closest, or -1.
  int best_to_move(int from, int to) {
    int best = -1;
    double least = loads_[from];
    for (const int item : model_.residents[from]) {
      const auto work = static_cast<double>(model_.work(item));
      const double larger =
          std::max(loads_[from] - work * slowness_[from], loads_[to] + work * slowness_[to]);
      const Item& rules = model_.items[item];
      if (machine_of_[item] != from || larger >= least ||
          moves_ + rules.moves_to(to) - rules.moves_to(from) > limits_.moves)
        continue;
      bar_machines(item);
      change(item, from, -1);
      if (fits(item, to)) {
        least = larger;
        best = item;
      }
      change(item, from, 1);
    }
    return best;
  }

  void relieve_fullest() {
    for (Budget budget(most_pairs_tried, stop_); budget.spend(model_.machines);) {
      const auto [emptiest, fullest] = std::ranges::minmax_element(loads_);
      const auto from = static_cast<int>(fullest - loads_.begin());
      const auto to = static_cast<int>(emptiest - loads_.begin());
      budget.spend(std::ssize(model_.residents[from]));
      const int item = from == to ? -1 : best_to_move(from, to);
      if (item < 0) return;
      place(item, to);
    }
  }

  const Instance& instance_;
  const Model& model_;
  const Limits& limits_;
  Stop stop_;
  Solution machine_of_;
  Amounts sums_;
  std::vector<double> loads_;
  std::vector<double> slowness_;
  /// A machine is barred for the item of this round.
  std::vector<int> barred_for_;
  int round_ = 0;
  /// Where the next look at the machines starts; in first fit, the last machine in use.
  int next_ = 0;
  Size jobs_left_;
  /// What the machines lack of their fewest jobs.
  Size jobs_owed_ = 0;
  Size moves_ = 0;
};

}  // namespace

Solution place_greedily(const Instance& instance, const Question& rules, Stop stop) {
  return Placer(instance, rules, stop).place_all();
}

Algorithm greedy() {
  return {.name = "greedy",
          .summary = "largest job first, each to the least loaded machine that the rules allow",
          .revision = 2,
          .solve = [](const Instance& instance, Run& run) -> Answer {
            const Translation rules(instance);
            if (rules.is_contradictory) return {.conclusion = Conclusion::infeasible};
            const Solution machine_of = place_greedily(instance, rules, run.stop);
            if (!cost_of(instance, rules, machine_of)) return {};
            return {.solution = rules.by_job(machine_of)};
          }};
}

}  // namespace fairgrid::balance
