#include "algorithms/machine_covering/auto/walk.hpp"

#include <array>

namespace fairgrid::machine_covering {
namespace {

/// A set of machines from which one can be drawn in constant time.
class MachineSet {
 public:
  explicit MachineSet(int machines) : place_(machines, absent) {}

  void set(int machine, bool member) {
    if (member == (place_[machine] != absent)) return;
    if (member) {
      place_[machine] = static_cast<int>(members_.size());
      members_.push_back(machine);
    } else {
      members_[place_[machine]] = members_.back();
      place_[members_.back()] = place_[machine];
      members_.pop_back();
      place_[machine] = absent;
    }
  }

  [[nodiscard]] bool empty() const { return members_.empty(); }
  int draw(Random& random) const { return members_[random.below(members_.size())]; }

 private:
  static constexpr int absent = -1;
  std::vector<int> place_;
  std::vector<int> members_;
};

class Walk {
 public:
  Walk(Size target, Schedule& schedule, Random& random)
      : target_(target),
        schedule_(schedule),
        random_(random),
        short_(schedule.machines()),
        over_(schedule.machines()) {
    for (int machine = 0; machine < schedule.machines(); ++machine) classify(machine);
  }

  bool run(Budget& budget) {
    const int machines = schedule_.machines();
    while (!short_.empty() && !over_.empty() && budget.spend(20)) {
      const int first = random_.chance(0.5) ? short_.draw(random_) : random_.below(machines);
      const int second = random_.chance(0.3) ? over_.draw(random_) : random_.below(machines);
      if (first == second) continue;
      resplit(first, second);
      budget.spend(120 + (2 << jobs_.size()));
    }
    return short_.empty();
  }

 private:
  static constexpr int most_moved = 8;

  void classify(int machine) {
    short_.set(machine, schedule_.load(machine) < target_);
    over_.set(machine, schedule_.load(machine) > target_);
  }

  void resplit(int first, int second) {
    // Up to this difference, both machines are on one side of the target: no split falls less
    // short.
    const Size harmless = std::abs(schedule_.load(first) + schedule_.load(second) - 2 * target_);
    const Size allowed =
        std::max(harmless, std::abs(schedule_.load(first) - schedule_.load(second)));
    const int from_first = schedule_.take_sample(first, second, most_moved, random_, jobs_);
    const int subsets = list_differences(first, second);

    Size best = allowed;
    for (int subset = 0; subset < subsets; ++subset) {
      best = std::min(best, std::abs(differences_[subset]));
    }
    best = std::max(best, harmless);
    const int present = (1 << from_first) - 1;
    const int mirrored = subsets - 1 - present;
    int count = 0;
    for (int subset = 0; subset < subsets; ++subset) {
      choices_[count] = subset;
      if (std::abs(differences_[subset]) <= best && subset != present && subset != mirrored) {
        ++count;
      }
    }

    const int chosen = count > 0 ? choices_[random_.below(count)] : present;
    for (std::size_t place = 0; place < jobs_.size(); ++place) {
      schedule_.add(jobs_[place], (chosen >> place & 1) != 0 ? first : second);
    }
    classify(first);
    classify(second);
  }

  /// The first machine's lead for each subset of the jobs that it could get. Returns their number.
  int list_differences(int first, int second) {
    differences_[0] = schedule_.load(first) - schedule_.load(second);
    for (const int job : jobs_) differences_[0] -= schedule_.size(job);
    int subsets = 1;
    for (const int job : jobs_) {
      const Size swing = 2 * schedule_.size(job);
      for (int subset = 0; subset < subsets; ++subset) {
        differences_[subsets + subset] = differences_[subset] + swing;
      }
      subsets *= 2;
    }
    return subsets;
  }

  Size target_;
  Schedule& schedule_;
  Random& random_;
  MachineSet short_;
  MachineSet over_;
  std::vector<int> jobs_;
  std::array<Size, 1 << most_moved> differences_{};
  std::array<int, 1 << most_moved> choices_{};
};

}  // namespace

bool walk_to(Size target, Schedule& schedule, Random& random, Budget& budget) {
  budget.spend(10 * Size{schedule.machines()});
  return Walk(target, schedule, random).run(budget);
}

}  // namespace fairgrid::machine_covering
