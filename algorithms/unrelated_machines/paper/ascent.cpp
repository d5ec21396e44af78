#include "algorithms/unrelated_machines/paper/ascent.hpp"

#include <algorithm>
#include <numeric>

#include "algorithms/unrelated_machines/bounds.hpp"
#include "algorithms/unrelated_machines/paper/projection.hpp"

namespace fairgrid::unrelated_machines {

Ascent::Ascent(const Instance& instance, Incumbent& incumbent, std::int64_t patience, Stop stop)
    : instance_(instance),
      incumbent_(incumbent),
      patience_(patience),
      stop_(stop),
      rounding_error_(rounding_error(instance)),
      machine_of_(instance.jobs()),
      loads_(instance.machines) {}

DualPoint Ascent::even_start() const {
  return {.multipliers = std::vector(instance_.machines, 1.0 / instance_.machines)};
}

Ascent::Cheapest Ascent::cheapest(const Candidate& candidate, int job,
                                  const std::vector<double>& multipliers) const {
  Cheapest best{no_machine, std::numeric_limits<double>::infinity()};
  for (const int machine : candidate.machines_of(job)) {
    const double cost = multipliers[machine] * static_cast<double>(instance_.time(job, machine));
    if (cost < best.cost || (cost == best.cost && machine < best.machine)) best = {machine, cost};
  }
  return best;
}

Time Ascent::bound_from(double value) const { return round_up_safely(value, rounding_error_); }

double Ascent::solve_relaxed(const Candidate& candidate) {
  std::ranges::fill(loads_, 0);
  double value = 0;
  for (int job = 0; job < std::ssize(machine_of_); ++job) {
    const auto [machine, cost] = cheapest(candidate, job, multipliers_);
    machine_of_[job] = machine;
    loads_[machine] += instance_.time(job, machine);
    value += cost;
  }
  if (std::ranges::max(loads_) < incumbent_.value()) incumbent_.offer(machine_of_);
  return value;
}

/// The loads are the subgradient.
void Ascent::step(double length_times_norm) {
  double norm = 0;
  for (const Time load : loads_) norm += static_cast<double>(load) * static_cast<double>(load);
  for (int machine = 0; machine < instance_.machines; ++machine) {
    multipliers_[machine] += length_times_norm / norm * static_cast<double>(loads_[machine]);
  }
  project_onto_simplex(multipliers_, scratch_);
  // The bound relies on a sum of 1, which the projection's subtractions keep only roughly.
  const double sum = std::accumulate(multipliers_.begin(), multipliers_.end(), 0.0);
  for (double& multiplier : multipliers_) multiplier /= sum;
}

void Ascent::climb(const Candidate& candidate, DualPoint& best, std::int64_t steps) {
  multipliers_ = best.multipliers;
  best.value = -1;
  double factor = 2;
  std::int64_t without_gain = 0;
  while (true) {
    const double value = solve_relaxed(candidate);
    ++steps_taken_;
    if (value > best.value) {
      best.multipliers = multipliers_;
      best.value = value;
      without_gain = 0;
    } else if (++without_gain == patience_) {
      factor /= 2;
      without_gain = 0;
    }
    if (--steps <= 0 || stop_.requested() || bound_from(best.value) >= incumbent_.value()) return;
    step(factor * (static_cast<double>(incumbent_.value()) - value));
  }
}

std::vector<Parameter> ascent_parameters() {
  return {Parameter::integer("steps", "subgradient steps at the root", 1, 1'000'000'000, 150),
          Parameter::integer("patience", "steps without gain before the step factor halves", 1,
                             1'000'000'000, 5)};
}

std::vector<Metric> ascent_metrics() {
  return {{"nodes", "nodes searched", Better::lower},
          {"steps", "subgradient steps taken", Better::lower}};
}

}  // namespace fairgrid::unrelated_machines
