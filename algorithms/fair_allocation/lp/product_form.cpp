// A job is a point (workload, value) in the plane, and a machine asks for a value of score x
// capacity / quality within its room. Fractional jobs can meet all such requests exactly when the
// requests' Lorenz curve lies under the jobs' (Blackwell's comparison of dichotomies). So only m
// conditions matter: the k machines that need the densest jobs, pooled in one knapsack, get enough.
//
// D. Blackwell, "Equivalent comparisons of experiments", Annals of Mathematical Statistics 24(2),
//   1953.
#include "algorithms/fair_allocation/lp/product_form.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

#include "algorithms/search/sorting.hpp"

namespace fairgrid::fair_allocation {
namespace {

constexpr double no_bound = std::numeric_limits<double>::infinity();

double sum_of(const std::vector<double>& row) {
  return std::accumulate(row.begin(), row.end(), 0.0);
}

}  // namespace

ProductForm::ProductForm(const Instance& instance, Stop stop) {
  const std::vector<Job> jobs = factorise(instance, stop);
  std::vector<Keyed> keyed;
  for (int job = 0; job < instance.jobs(); ++job) {
    if (jobs[job].value > 0) keyed.emplace_back(jobs[job].workload / jobs[job].value, job);
  }
  const std::vector<int> order = sorted_by_key(std::move(keyed), stop);
  if (stop.requested()) {
    machines_.clear();
    return;
  }
  for (const int job : order) jobs_.push_back(jobs[job]);
  before_.push_back({0, 0});
  for (const Job& job : jobs_) {
    before_.push_back({before_.back().workload + job.workload, before_.back().value + job.value});
  }
}

std::vector<ProductForm::Job> ProductForm::factorise(const Instance& instance, Stop stop) {
  constexpr double rounding = 1e-12;
  // Over the machines, the best and the worst that each job offers.
  std::vector<Job> best(instance.jobs(), {no_bound, 0});
  std::vector<Job> worst(instance.jobs(), {0, no_bound});
  for (int machine = 0; machine < instance.machines() && !stop.requested(); ++machine) {
    const auto& workloads = instance.workloads.on(machine);
    const auto& benefits = instance.benefits.on(machine);
    const bool repeats = machine > 0 && instance.benefits.shared();
    const double quality = repeats ? machines_[0].quality : sum_of(benefits);
    const double work = instance.workloads.shared() ? 1 : sum_of(workloads);
    const double speed = work > 0 ? 1 / work : 1;
    const double capacity = instance.capacities[machine];
    machines_.push_back({.yield = quality * speed, .quality = quality, .room = capacity * speed});
    if (quality == 0 || (repeats && instance.workloads.shared())) continue;
    for (int job = 0; job < instance.jobs(); ++job) {
      const double value = benefits[job] / quality;
      const double workload = workloads[job] * speed;
      best[job] = {std::min(best[job].workload, workload), std::max(best[job].value, value)};
      worst[job] = {std::max(worst[job].workload, workload), std::min(worst[job].value, value)};
    }
  }
  exact_ = std::ranges::equal(best, worst, [](const Job& high, const Job& low) {
    return low.workload <= high.workload * (1 + rounding) &&
           high.value <= low.value * (1 + rounding);
  });
  return best;
}

double ProductForm::value_within(double room) const {
  room *= 1 + capacity_tolerance;
  const std::size_t whole =
      std::ranges::upper_bound(before_, room, {}, &Job::workload) - before_.begin() - 1;
  if (whole == jobs_.size()) return before_.back().value;
  const Job& split = jobs_[whole];
  return before_[whole].value + (room - before_[whole].workload) / split.workload * split.value;
}

double ProductForm::score_bound() const {
  std::vector<Machine> machines = machines_;
  std::ranges::stable_sort(machines, {}, &Machine::yield);
  double bound = no_bound;
  double room = 0;
  double request = 0;
  for (const Machine& machine : machines) {
    if (machine.quality == 0) return 0;
    room += machine.room;
    request += machine.room / machine.yield;
    bound = std::min(bound, value_within(room) / request);
  }
  return bound;
}

double ProductForm::benefit_bound() const {
  if (machines_.empty()) return no_bound;
  // The best machines take the densest jobs.
  std::vector<Machine> machines = machines_;
  std::ranges::stable_sort(machines, std::greater{}, &Machine::quality);
  double bound = 0;
  double room = 0;
  double taken = 0;
  for (const Machine& machine : machines) {
    room += machine.room;
    const double value = value_within(room);
    bound += machine.quality * (value - taken);
    taken = value;
  }
  return bound;
}

}  // namespace fairgrid::fair_allocation
