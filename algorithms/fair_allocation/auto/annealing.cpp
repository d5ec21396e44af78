// The lowest score alone shows a search nothing of the other machines. So exchanges minimise the
// squared shortfalls from targets, and the method of multipliers moves those targets: a machine
// that stays low gets a higher one, until the scores are level.
#include "algorithms/fair_allocation/auto/annealing.hpp"

#include <numeric>

#include "algorithms/core/portable_math.hpp"
#include "algorithms/fair_allocation/auto/exchanges.hpp"

namespace fairgrid::fair_allocation {
namespace {

constexpr double unit_in_gaps = 0.6;
constexpr double first_noise = 1;
constexpr double last_noise = 0.04;
constexpr double most_noise_in_jobs = 0.1;
constexpr double learning_rate = 0.02;

/// Each machine's multiplier: how far its target lies above the common level. Their mean is 1.
class Pressures {
 public:
  explicit Pressures(int machines) : pressures_(machines, 1), thresholds_(machines) {}

  /// Sets the targets so that the mean shortfall is one unit, and learns from the shortfalls.
  void aim_at(Aim& aim, const Accounts& accounts) {
    const int machines = static_cast<int>(pressures_.size());
    for (int machine = 0; machine < machines; ++machine) {
      thresholds_[machine] = accounts.score(machine) / aim.score_unit - pressures_[machine];
    }
    const double level = water_level();
    for (int machine = 0; machine < machines; ++machine) {
      const double shortfall = std::max(0.0, level - thresholds_[machine]);
      pressures_[machine] += learning_rate * (shortfall - pressures_[machine]);
      aim.targets[machine] = (level + pressures_[machine]) * aim.score_unit;
    }
  }

  /// A machine, more often one under pressure.
  int draw(Random& random) const {
    const auto one = random.below(pressures_.size());
    const auto other = random.below(pressures_.size());
    return static_cast<int>(thresholds_[one] < thresholds_[other] ? one : other);
  }

 private:
  /// The level that stands, on average, 1 above the thresholds; those above it count as 0.
  [[nodiscard]] double water_level() const {
    double level = std::numeric_limits<double>::infinity();
    for (;;) {
      auto volume = static_cast<double>(thresholds_.size());
      int covered = 0;
      for (const double threshold : thresholds_) {
        volume += threshold <= level ? threshold : 0;
        covered += int{threshold <= level};
      }
      if (covered == 0 || volume / covered >= level) return level;
      level = volume / covered;
    }
  }

  std::vector<double> pressures_;
  std::vector<double> thresholds_;
};

}  // namespace

Solution anneal(const Instance& instance, const Guidance& guidance, Solution start, double bound,
                Random& random, Budget& budget) {
  const int sweep = std::max(instance.machines(), 16);
  const std::int64_t step_work = exchange_work + instance.machines();
  const auto sweeps = std::max<std::int64_t>(1, budget.left() / (step_work * sweep));
  const double cooling = portable_pow(last_noise / first_noise, 1 / static_cast<double>(sweeps));

  Exchanges search(instance, guidance, std::move(start), random);
  Pressures pressures(instance.machines());
  Aim aim{.targets = std::vector<double>(instance.machines())};
  const double job_score = bound * instance.machines() / instance.jobs();
  double noise = first_noise;
  double best = search.accounts().lowest_score();
  while (best * (1 + score_tolerance / 2) < bound && !budget.exhausted()) {
    // The gap that is left gives the scale, so the search also cools as it closes in.
    aim.score_unit = unit_in_gaps * (bound - best);
    noise *= cooling;
    aim.rent_weight = 1 / aim.score_unit;
    // Noise far above what one job changes would only shuffle the jobs.
    aim.noise = noise * std::min(1.0, most_noise_in_jobs * job_score / aim.score_unit);
    pressures.aim_at(aim, search.accounts());
    for (int step = 0; step < sweep && budget.spend(step_work); ++step) {
      if (!search.exchange(pressures.draw(random), aim)) continue;
      const double score = search.accounts().lowest_score();
      if (score <= best) continue;
      best = score;
      search.keep();
    }
  }
  return search.kept();
}

}  // namespace fairgrid::fair_allocation
