#include "algorithms/identical/auto/walk.hpp"

#include <array>

#include "algorithms/search/index_sets.hpp"

namespace fairgrid::identical {
namespace {

/// Half of the steps start from a machine that misses the target. The rest keep the others
/// changing.
constexpr double chance_of_missing = 0.5;
constexpr double chance_of_spare = 0.3;
constexpr double chance_of_finest = 0.9;

class Walk {
 public:
  Walk(Target target, Schedule& schedule, Random& random)
      : target_(target), schedule_(schedule), random_(random), sides_(schedule.machines(), 2) {
    for (int machine = 0; machine < schedule.machines(); ++machine) classify(machine);
  }

  bool run(Budget& budget) {
    const int machines = schedule_.machines();
    while (!sides_[missing].empty() && !sides_[spare].empty() && budget.spend(20)) {
      const int first = random_.chance(chance_of_missing) ? draw(missing) : random_.below(machines);
      const int second = random_.chance(chance_of_spare) ? draw(spare) : random_.below(machines);
      if (first == second) continue;
      resplit(first, second);
      budget.spend(120 + (2 << jobs_.size()));
    }
    return sides_[missing].empty();
  }

 private:
  /// Every subset of these is tried.
  static constexpr int most_moved = 8;
  enum Side : std::int8_t { level = IndexSets::no_set, missing, spare };

  int draw(Side side) { return sides_[side][random_.below(sides_[side].size())]; }

  void classify(int machine) {
    const Size slack = target_.slack(schedule_.load(machine));
    sides_.move(machine, slack < 0 ? missing : slack > 0 ? spare : level);
  }

  void resplit(int first, int second) {
    // Up to this difference, both machines are on one side of the target: no split misses by less.
    const Size harmless =
        std::abs(schedule_.load(first) + schedule_.load(second) - 2 * target_.load);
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

    int chosen = count > 0 ? choices_[random_.below(count)] : present;
    if (count > 0 && random_.chance(chance_of_finest)) {
      if (std::abs(differences_[present]) <= best) choices_[count++] = present;
      chosen = finest(first, second, std::span(choices_).first(count), chosen);
    }
    for (std::size_t place = 0; place < jobs_.size(); ++place) {
      schedule_.add(jobs_[place], (chosen >> place & 1) != 0 ? first : second);
    }
    classify(first);
    classify(second);
  }

  /// The choice that leaves the smallest jobs, by their squares, on machines that are not level.
  /// Those are the machines that must yet change, and small jobs give them more ways to.
  int finest(int first, int second, std::span<const int> choices, int drawn) {
    const auto squared = [](Size size) {
      return static_cast<double>(size) * static_cast<double>(size);
    };
    Size total = schedule_.load(first) + schedule_.load(second);
    for (const int job : jobs_) total += schedule_.size(job);
    const auto coarseness = [&](int machine, Size load, int subset) {
      if (load == target_.load) return 0.0;
      // The jobs that stay count as equal ones.
      const auto staying = std::max<std::size_t>(schedule_.jobs(machine).size(), 1);
      double sum = squared(schedule_.load(machine)) / static_cast<double>(staying);
      for (std::size_t place = 0; place < jobs_.size(); ++place) {
        if ((subset >> place & 1) != 0) sum += squared(schedule_.size(jobs_[place]));
      }
      return sum;
    };
    const auto of_both = [&](int subset) {
      const Size first_load = (total + differences_[subset]) / 2;
      return coarseness(first, first_load, subset) +
             coarseness(second, total - first_load, ~subset);
    };
    // A choice has to gain more than rounding could explain, so that ties go to the draw.
    constexpr double gain = 1 - 1e-9;
    constexpr std::size_t most_compared = 16;
    double least = of_both(drawn);
    for (const int choice : choices.last(std::min(choices.size(), most_compared))) {
      if (const double value = of_both(choice); value < gain * least) {
        least = value;
        drawn = choice;
      }
    }
    return drawn;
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

  Target target_;
  Schedule& schedule_;
  Random& random_;
  IndexSets sides_;
  std::vector<int> jobs_;
  std::array<Size, 1 << most_moved> differences_{};
  std::array<int, (1 << most_moved) + 1> choices_{};
};

}  // namespace

bool walk_to(Target target, Schedule& schedule, Random& random, Budget& budget) {
  budget.spend(10 * Size{schedule.machines()});
  return Walk(target, schedule, random).run(budget);
}

}  // namespace fairgrid::identical
