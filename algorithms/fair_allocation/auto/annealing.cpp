// The lowest score alone shows a search nothing of the other machines. So exchanges minimise the
// squared shortfalls from targets, and the method of multipliers moves those targets: a machine
// that stays low gets a higher one, until the scores are level.
#include "algorithms/fair_allocation/auto/annealing.hpp"

#include "algorithms/core/portable_math.hpp"
#include "algorithms/fair_allocation/auto/exchanges.hpp"

namespace fairgrid::fair_allocation {
namespace {

/// A shortfall of 1 is this share of the gap to the bound.
constexpr double unit_in_gaps = 0.6;
/// In those units, noise falls from hiding a whole shortfall to hiding almost none of it.
constexpr double first_noise = 1;
constexpr double last_noise = 0.04;
constexpr double most_noise_in_jobs = 0.1;
/// Small, so that a multiplier follows many sweeps and not the noise of one.
constexpr double multiplier_step = 0.02;

/// Each machine's multiplier: how far its target lies above the common level. Their mean is 1.
class Multipliers {
 public:
  explicit Multipliers(int machines) : multipliers_(machines, 1), thresholds_(machines) {}

  /// Sets the targets so that the mean shortfall is one unit, and updates the multipliers.
  void set_targets(Penalty& penalty, const MachineLoads& loads) {
    const int machines = static_cast<int>(multipliers_.size());
    for (int machine = 0; machine < machines; ++machine) {
      thresholds_[machine] = loads.score(machine) / penalty.score_unit - multipliers_[machine];
    }
    const double level = water_level();
    for (int machine = 0; machine < machines; ++machine) {
      const double shortfall = std::max(0.0, level - thresholds_[machine]);
      multipliers_[machine] += multiplier_step * (shortfall - multipliers_[machine]);
      penalty.targets[machine] = (level + multipliers_[machine]) * penalty.score_unit;
    }
  }

  /// A machine, more often one with a high multiplier.
  int draw(Random& random) const {
    const auto one = random.below(multipliers_.size());
    const auto other = random.below(multipliers_.size());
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

  std::vector<double> multipliers_;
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
  Multipliers multipliers(instance.machines());
  Penalty penalty{.targets = std::vector<double>(instance.machines())};
  const double job_score = bound * instance.machines() / instance.jobs();
  double noise = first_noise;
  double best = search.loads().lowest_score();
  while (best * (1 + score_tolerance / 2) < bound && !budget.exhausted()) {
    // The gap that is left gives the scale, so the search also cools as it closes in.
    penalty.score_unit = unit_in_gaps * (bound - best);
    noise *= cooling;
    penalty.capacity_weight = 1 / penalty.score_unit;
    // Noise far above what one job changes would only shuffle the jobs.
    penalty.noise = noise * std::min(1.0, most_noise_in_jobs * job_score / penalty.score_unit);
    multipliers.set_targets(penalty, search.loads());
    for (int step = 0; step < sweep && budget.spend(step_work); ++step) {
      if (!search.exchange(multipliers.draw(random), penalty)) continue;
      const double score = search.loads().lowest_score();
      if (score <= best) continue;
      best = score;
      search.keep();
    }
  }
  return search.kept();
}

}  // namespace fairgrid::fair_allocation
