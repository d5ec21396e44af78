#include "algorithms/relaxation/volume.hpp"

#include <algorithm>

namespace fairgrid {

double VolumeMethod::blend_weight(std::span<const int> jobs, const VolumeRules& rules) const {
  double along = 0;
  double length = 0;
  for (const int job : jobs) {
    const double change = direction_[job] - shortfall_[job];
    along += direction_[job] * change;
    length += change * change;
  }
  return length == 0 ? rules.most_weight
                     : std::clamp(along / length, rules.least_weight, rules.most_weight);
}

void VolumeMethod::step_from(const std::vector<double>& prices, std::span<const int> jobs,
                             double length) {
  double norm = 1e-9;
  for (const int job : jobs) norm += direction_[job] * direction_[job];
  for (const int job : jobs)
    trial_[job] = std::max(0.0, prices[job] + length / norm * direction_[job]);
}

Decision VolumeMethod::run(PackingOracle& oracle, std::span<const int> jobs,
                           std::vector<double>& prices, const VolumeRules& rules) {
  // Polyak's step converges for factors of up to 2.
  constexpr double largest_factor = 2;
  trial_ = prices;
  shortfall_.resize(prices.size());
  direction_.resize(prices.size());
  double factor = rules.first_factor;
  for (int step = 0, failures = 0; step < rules.steps; ++step) {
    const std::optional<double> surplus = oracle.surplus_at(trial_, shortfall_);
    if (!surplus) break;
    if (*surplus < 0) return Decision::refuted;
    if (rules.ends_at_cover &&
        std::ranges::all_of(jobs, [&](int job) { return shortfall_[job] <= 0; }))
      return Decision::found;
    if (step == 0) first_surplus_ = *surplus;
    const bool gained = step == 0 || *surplus < surplus_;
    const double weight = std::max(blend_weight(jobs, rules), 1.0 / (step + 1));
    for (const int job : jobs) direction_[job] += weight * (shortfall_[job] - direction_[job]);
    oracle.blend(weight, gained);
    failures = gained ? 0 : failures + 1;
    if (gained) {
      surplus_ = *surplus;
      for (const int job : jobs) prices[job] = trial_[job];
      factor = std::min(largest_factor, rules.growth * factor);
    } else if (failures % rules.patience == 0) {
      factor *= rules.decay;
    }
    step_from(prices, jobs, factor * (surplus_ + rules.overshoot));
  }
  return Decision::unfinished;
}

}  // namespace fairgrid
