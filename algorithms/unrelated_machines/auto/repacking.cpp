#include "algorithms/unrelated_machines/auto/repacking.hpp"

#include "algorithms/core/portable_math.hpp"

namespace fairgrid::unrelated_machines {
namespace {

// Many quick rises find more schedules than a few slow ones.
constexpr int sweeps_a_rise = 40;
/// As a multiple of the leeway. Each rise draws its own, within a factor of two.
constexpr double first_penalty = 0.07;
/// A hundredfold over one rise.
constexpr double penalty_growth = 1.122;
/// A multiplier's step, as a share of the penalty. Longer steps make the jobs swing.
constexpr double multiplier_step = 0.15;
/// It grows by this share for each sweep that leaves the job with no holder.
constexpr double impatience = 0.5;

}  // namespace

Repacking::Repacking(const PartialSchedule& node, const KnapsackRelaxation& relaxation,
                     Budget& budget)
    : node_(node),
      first_multipliers_(relaxation.multipliers()),
      machines_(node.machines()),
      holders_(node.pairs().jobs()) {
  for (const int pair : relaxation.pairs_by_machine()) {
    const auto [job, machine, time] = node.pairs()[pair];
    if (!node.is_free(job) || !node.is_open(pair)) continue;
    machines_[machine].number = machine;
    machines_[machine].jobs.push_back(job);
    machines_[machine].items.push_back({.weight = time});
  }
  std::erase_if(machines_, [](const Machine& machine) { return machine.jobs.empty(); });
  for (int job = 0; job < node.pairs().jobs(); ++job) unheld_ += node.is_free(job) ? 1 : 0;
  leeway_ = (relaxation.surplus() + worth_of_time(budget) + 1) / std::ssize(machines_);
}

/// What all machines together would gain from one more unit of room.
double Repacking::worth_of_time(Budget& budget) {
  constexpr Time more_room = 8;
  double gain = 0;
  for (const Machine& machine : machines_) {
    if (budget.stop().requested()) break;
    std::vector<KnapsackItem> items = machine.items;
    for (std::size_t at = 0; at < items.size(); ++at)
      items[at].profit = static_cast<Profit>(first_multipliers_[machine.jobs[at]]);
    gain -= knapsack_.solve(items, node_.room(machine.number), budget);
    gain += knapsack_.solve(items, node_.room(machine.number) + more_room, budget);
  }
  return std::max(gain, 0.0) / more_room;
}

void Repacking::repack(Machine& machine, double penalty, Budget& budget) {
  constexpr double all_profits = 0x1p30;
  earnings_.clear();
  double sum = 1;
  for (std::size_t at = 0; at < machine.jobs.size(); ++at) {
    const int job = machine.jobs[at];
    if (machine.items[at].packed && --holders_[job] == 0) ++unheld_;
    sum +=
        earnings_.emplace_back(std::max(0.0, multipliers_[job] + penalty * (0.5 - holders_[job])));
  }
  const double scale = all_profits / sum;
  for (std::size_t at = 0; at < machine.jobs.size(); ++at)
    machine.items[at].profit = static_cast<Profit>(earnings_[at] * scale);
  knapsack_.solve(machine.items, node_.room(machine.number), budget);
  for (std::size_t at = 0; at < machine.jobs.size(); ++at) {
    if (machine.items[at].packed && holders_[machine.jobs[at]]++ == 0) --unheld_;
  }
  budget.spend(5 * std::ssize(machine.jobs));
}

void Repacking::move_multipliers(double penalty) {
  for (int job = 0; job < std::ssize(multipliers_); ++job) {
    if (!node_.is_free(job)) continue;
    sweeps_unheld_[job] = holders_[job] == 0 ? sweeps_unheld_[job] + 1 : 0;
    const double step = multiplier_step * penalty * (1 + impatience * sweeps_unheld_[job]);
    multipliers_[job] = std::max(0.0, multipliers_[job] + step * (1 - holders_[job]));
  }
}

Solution Repacking::schedule() const {
  Solution machine_of = node_.machine_of();
  for (const Machine& machine : machines_) {
    for (std::size_t at = 0; at < machine.jobs.size(); ++at) {
      if (machine.items[at].packed) machine_of[machine.jobs[at]] = machine.number;
    }
  }
  return machine_of;
}

std::optional<Solution> Repacking::attempt(Random& random, Budget& budget) {
  multipliers_ = first_multipliers_;
  sweeps_unheld_.assign(multipliers_.size(), 0);
  double penalty = first_penalty * leeway_ * portable_exp(random.real(-0.7, 0.7));
  for (int sweep = 0; sweep < sweeps_a_rise; ++sweep, penalty *= penalty_growth) {
    random.shuffle(machines_);
    for (Machine& machine : machines_) {
      if (budget.stop().requested()) return std::nullopt;
      repack(machine, penalty, budget);
      if (unheld_ == 0) return schedule();
    }
    move_multipliers(penalty);
  }
  return std::nullopt;
}

}  // namespace fairgrid::unrelated_machines
