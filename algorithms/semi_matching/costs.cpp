#include "algorithms/semi_matching/costs.hpp"

#include <cmath>
#include <map>
#include <numeric>

#include "algorithms/core/portable_math.hpp"

namespace fairgrid::semi_matching {

std::vector<int> machine_degrees(const Instance& instance) {
  std::vector<int> degrees(instance.machines);
  for (const int machine : instance.edges) ++degrees[machine];
  return degrees;
}

Costs::Costs(const Instance& instance)
    : instance_(instance),
      linear_(instance.cost.kind == Cost::Kind::completion ||
              instance.cost.kind == Cost::Kind::sensor),
      times_(instance.cost.times.data()),
      offsets_(instance.cost.kind == Cost::Kind::sensor ? instance.cost.offsets.data() : nullptr) {
  if (instance.cost.kind == Cost::Kind::power) tabulate_powers();
}

void Costs::tabulate_powers() {
  struct Steps {
    int degree = 0;
    std::size_t first = 0;
  };
  const double exponent = instance_.cost.exponent;
  const std::vector<int> degrees = machine_degrees(instance_);
  std::map<int, Steps> by_initial_load;
  for (int machine = 0; machine < instance_.machines; ++machine) {
    int& degree = by_initial_load[instance_.initial_load(machine)].degree;
    degree = std::max(degree, degrees[machine]);
  }
  for (auto& [initial, steps] : by_initial_load) {
    steps.first = steps_.size();
    double step = 0;
    for (int position = 0; position <= steps.degree; ++position) {
      const double load = static_cast<double>(initial) + position;
      const double rise = portable_pow(load + 1, exponent) - portable_pow(load, exponent);
      // Rounding must not make a step fall, nor may one beyond every real load overflow.
      step = std::min(std::max(step, rise), std::numeric_limits<double>::max());
      steps_.push_back(step);
    }
  }
  for (int machine = 0; machine < instance_.machines; ++machine) {
    weights_.push_back(portable_pow(times_[machine], exponent));
    first_step_.push_back(by_initial_load[instance_.initial_load(machine)].first);
  }
}

double Costs::listed_slot(int machine, int position) const {
  if (!steps_.empty()) return weights_[machine] * steps_[first_step_[machine] + position - 1];
  const std::vector<double>& row = instance_.cost.marginals[machine];
  const int load = instance_.initial_load(machine) + position;
  return load <= std::ssize(row) ? row[load - 1] : infinity;
}

int Costs::slots_within(int machine, double threshold, int fewest, int most) const {
  while (fewest < most) {
    const int middle = most - (most - fewest) / 2;
    const bool within = slot(machine, middle) <= threshold;
    fewest = within ? middle : fewest;
    most = within ? most : middle - 1;
  }
  return fewest;
}

double Costs::total(int machine, int load) const {
  const double held = load;
  if (linear_) {
    const double queue = times_[machine] * (held * (held + 1) / 2);
    return offsets_ == nullptr ? queue : queue + offsets_[machine] * (held + 1);
  }
  if (!steps_.empty()) return weights_[machine] * portable_pow(held, instance_.cost.exponent);
  const std::vector<double>& row = instance_.cost.marginals[machine];
  return std::accumulate(row.begin(), row.begin() + load, 0.0);
}

double Costs::last_marginal(int machine, int load) const {
  if (steps_.empty()) return slot(machine, load - instance_.initial_load(machine));
  const double exponent = instance_.cost.exponent;
  return weights_[machine] * (portable_pow(load, exponent) - portable_pow(load - 1, exponent));
}

double Costs::objective(const std::vector<int>& loads) const {
  double result = instance_.goal == Goal::sum ? 0 : -infinity;
  for (int machine = 0; machine < instance_.machines; ++machine) {
    const int load = instance_.initial_load(machine) + loads[machine];
    if (instance_.goal == Goal::sum) {
      result += total(machine, load);
    } else if (linear_) {
      // Whether a machine is loaded cannot be predicted, but a new peak is rare.
      const double last = slot(machine, loads[machine]);
      if (last > result && load > 0) result = last;
    } else if (load > 0) {
      result = std::max(result, last_marginal(machine, load));
    }
  }
  return result;
}

double Costs::first_slot_bound() const {
  double bound = objective(std::vector<int>(instance_.machines));
  for (int job = 0; job < instance_.jobs(); ++job) {
    if (instance_.eligible(job).empty()) continue;
    double cheapest = infinity;
    for (const int machine : instance_.eligible(job)) {
      cheapest = std::min(cheapest, slot(machine, 1));
    }
    bound = instance_.goal == Goal::sum ? bound + cheapest : std::max(bound, cheapest);
  }
  // With real costs, stay clear of the margin within which the check takes a bound for a proof.
  return is_integral(instance_.cost) ? bound : bound - 1e-3 * std::abs(bound);
}

Answer answer_with_bound(const Costs& costs, Solution machine_of, const std::vector<int>& loads,
                         bool proven) {
  return {.solution = std::move(machine_of),
          .bound = proven ? costs.objective(loads) : costs.first_slot_bound()};
}

}  // namespace fairgrid::semi_matching
