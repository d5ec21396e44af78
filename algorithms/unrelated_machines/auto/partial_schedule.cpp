#include "algorithms/unrelated_machines/auto/partial_schedule.hpp"

#include <algorithm>

namespace fairgrid::unrelated_machines {

PartialSchedule::PartialSchedule(Pairs pairs, int machines, Time capacity, Time least_capacity)
    : pairs_(std::move(pairs)),
      capacity_(capacity),
      least_capacity_(least_capacity),
      open_(pairs_.size(), 1),
      machine_of_(pairs_.jobs(), no_machine),
      loads_(machines),
      demands_(machines) {}

int PartialSchedule::open_pairs() const {
  int count = 0;
  for (int pair = 0; pair < pairs_.size(); ++pair)
    count += is_open(pair) && is_free(pairs_[pair].job) ? 1 : 0;
  return count;
}

void PartialSchedule::place(int pair) {
  const auto [job, machine, time] = pairs_[pair];
  machine_of_[job] = machine;
  loads_[machine] += time;
  trail_.push_back({pair, true});
}

void PartialSchedule::close(int pair) {
  if (!is_open(pair)) return;
  open_[pair] = 0;
  trail_.push_back({pair, false});
}

void PartialSchedule::undo_to(std::size_t mark) {
  for (; trail_.size() > mark; trail_.pop_back()) {
    const auto [pair, placed] = trail_.back();
    if (placed) {
      machine_of_[pairs_[pair].job] = no_machine;
      loads_[pairs_[pair].machine] -= pairs_[pair].time;
    } else {
      open_[pair] = 1;
    }
  }
}

bool PartialSchedule::narrow(int job) {
  int choices = 0;
  int last = 0;
  for (int pair = pairs_.first_of(job); pair < pairs_.first_of(job + 1); ++pair) {
    if (pairs_[pair].time > room(pairs_[pair].machine)) close(pair);
    if (!is_open(pair)) continue;
    ++choices;
    last = pair;
    demands_[pairs_[pair].machine] += pairs_[pair].time;
  }
  if (choices == 1) place(last);
  return choices > 0;
}

/// This discards schedules, so it must be harmless at every capacity still to come.
void PartialSchedule::fill_roomy_machines() {
  for (int pair = 0; pair < pairs_.size(); ++pair) {
    const auto [job, machine, time] = pairs_[pair];
    if (!is_open(pair) || !is_free(job)) continue;
    if (loads_[machine] + demands_[machine] > least_capacity_) continue;
    demands_[machine] -= time;
    place(pair);
  }
}

bool PartialSchedule::propagate(Budget& budget) {
  if (std::ranges::max(loads_) > capacity_) return false;
  for (std::size_t before = mark() + 1; before != mark();) {
    before = mark();
    budget.spend(3 * pairs_.size());
    std::ranges::fill(demands_, 0);
    for (int job = 0; job < pairs_.jobs(); ++job) {
      if (is_free(job) && !narrow(job)) return false;
    }
    fill_roomy_machines();
  }
  return true;
}

}  // namespace fairgrid::unrelated_machines
