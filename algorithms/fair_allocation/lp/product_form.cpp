// A job is a point (workload, value) in the plane, and a machine asks for a value of score x
// capacity / quality within its capacity. Fractional jobs can meet all such requests exactly when
// the requests' Lorenz curve lies under the jobs' (Blackwell's comparison of dichotomies). So only
// m conditions matter: the k machines of lowest quality, pooled into one knapsack, get enough.
#include "algorithms/fair_allocation/lp/product_form.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

namespace fairgrid::fair_allocation {

ProductForm::ProductForm(const Instance& instance) : jobs_(factorise(instance)) {
  std::sort(machines_.begin(), machines_.end());
  std::erase_if(jobs_, [](const Job& job) { return job.value == 0; });
  std::ranges::stable_sort(jobs_, {}, [](const Job& job) { return job.workload / job.value; });
  before_.push_back({0, 0});
  for (const Job& job : jobs_) {
    before_.push_back({before_.back().workload + job.workload, before_.back().value + job.value});
  }
}

std::vector<ProductForm::Job> ProductForm::factorise(const Instance& instance) {
  constexpr double rounding = 1e-12;
  constexpr double none = std::numeric_limits<double>::infinity();
  // Over the machines, the best and the worst that each job offers.
  std::vector<Job> best(instance.jobs(), {none, 0});
  std::vector<Job> worst(instance.jobs(), {0, none});
  for (int machine = 0; machine < instance.machines(); ++machine) {
    const auto& workloads = instance.workloads.on(machine);
    const auto& benefits = instance.benefits.on(machine);
    const bool repeats = machine > 0 && instance.benefits.shared();
    const double quality =
        repeats ? machines_[0].quality : std::accumulate(benefits.begin(), benefits.end(), 0.0);
    machines_.push_back({quality, instance.capacities[machine]});
    if (quality == 0 || (repeats && instance.workloads.shared())) continue;
    for (int job = 0; job < instance.jobs(); ++job) {
      const double value = benefits[job] / quality;
      best[job] = {std::min(best[job].workload, workloads[job]), std::max(best[job].value, value)};
      worst[job] = {std::max(worst[job].workload, workloads[job]),
                    std::min(worst[job].value, value)};
    }
  }
  exact_ = std::ranges::equal(best, worst, [](const Job& high, const Job& low) {
    return low.workload <= high.workload && high.value <= low.value * (1 + rounding);
  });
  return best;
}

double ProductForm::value_within(double capacity) const {
  capacity *= 1 + capacity_tolerance;
  const std::size_t whole =
      std::ranges::upper_bound(before_, capacity, {}, &Job::workload) - before_.begin() - 1;
  if (whole == jobs_.size()) return before_.back().value;
  const Job& split = jobs_[whole];
  return before_[whole].value + (capacity - before_[whole].workload) / split.workload * split.value;
}

double ProductForm::score_bound() const {
  if (machines_.front().quality == 0) return 0;
  double bound = std::numeric_limits<double>::infinity();
  double capacity = 0;
  double request = 0;
  for (const Machine& machine : machines_) {
    capacity += machine.capacity;
    request += machine.capacity / machine.quality;
    bound = std::min(bound, value_within(capacity) / request);
  }
  return bound;
}

double ProductForm::benefit_bound() const {
  // The best machines take the densest jobs.
  double bound = 0;
  double capacity = 0;
  double taken = 0;
  for (auto left = machines_.size(); left > 0; --left) {
    const Machine& machine = machines_[left - 1];
    capacity += machine.capacity;
    const double value = value_within(capacity);
    bound += machine.quality * (value - taken);
    taken = value;
  }
  return bound;
}

}  // namespace fairgrid::fair_allocation
