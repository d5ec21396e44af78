#include "algorithms/fair_allocation/auto/node.hpp"

#include <algorithm>

namespace fairgrid::fair_allocation {

Node::Node(const Quotas& quotas)
    : quotas_(&quotas),
      kind_count_(quotas.kinds.count()),
      least_(quotas.kinds.pairs()),
      most_(quotas.kinds.pairs(), quotas.kinds.instance->jobs()),
      left_(kind_count_),
      leaders_(quotas.kinds.machines()) {}

void Node::require(int machine, int kind, int copies) {
  least_[pair(machine, kind)] = std::max(least(machine, kind), copies);
}

void Node::require_of_orbit(int machine, int kind, int copies) {
  for (int twin = 0; twin <= leader(machine); ++twin) {
    if (leader(twin) == leader(machine)) require(twin, kind, copies);
  }
}

void Node::limit_orbit(int machine, int kind, int copies) {
  for (int twin = 0; twin <= leader(machine); ++twin) {
    if (leader(twin) == leader(machine))
      most_[pair(twin, kind)] = std::min(most(twin, kind), copies);
  }
}

int Node::first_in_orbit(int machine) const {
  return static_cast<int>(std::ranges::find(leaders_, leader(machine)) - leaders_.begin());
}

bool Node::settle() {
  missing_ = quotas_->quotas;
  rooms_ = kinds().rooms;
  for (int kind = 0; kind < kind_count_; ++kind) left_[kind] = kinds().copies(kind);
  for (int machine = 0; machine < kinds().machines(); ++machine) {
    if (!take_required(machine)) return false;
  }
  for (int machine = 0; machine < kinds().machines(); ++machine) {
    if (!narrow_limits(machine)) return false;
  }
  find_orbits();
  return true;
}

bool Node::take_required(int machine) {
  for (int kind = 0; kind < kind_count_; ++kind) {
    if (open(machine, kind) < 0) return false;
    const int copies = least(machine, kind);
    if (copies == 0) continue;
    left_[kind] -= copies;
    if (left_[kind] < 0 || work(machine, kind) > rooms_[machine] / copies) return false;
    rooms_[machine] -= copies * work(machine, kind);
    missing_[machine] = std::max<Units>(0, missing_[machine] - copies * benefit(machine, kind));
  }
  return true;
}

/// A machine takes no more of a kind than is left, than fits, or than meets its quota alone.
bool Node::narrow_limits(int machine) {
  Units within_reach = 0;
  for (int kind = 0; kind < kind_count_; ++kind) {
    const Units gain = benefit(machine, kind);
    const Units load = work(machine, kind);
    Units more = gain > 0 && load <= room(machine) ? std::min(open(machine, kind), left(kind)) : 0;
    if (more > 1) more = std::min(more, (missing(machine) + gain - 1) / gain);
    if (more > 1 && load > 0) more = std::min(more, room(machine) / load);
    most_[pair(machine, kind)] = least(machine, kind) + static_cast<int>(more);
    within_reach += more * gain;
  }
  return within_reach >= missing(machine);
}

void Node::find_orbits() {
  const int machines = kinds().machines();
  const auto interchangeable = [&](int one, int other) {
    const auto same_row = [&](const std::vector<int>& limits) {
      const auto row = limits.begin() + pair(one, 0);
      return std::equal(row, row + kind_count_, limits.begin() + pair(other, 0));
    };
    return kinds().first_twins[one] == kinds().first_twins[other] &&
           missing(one) == missing(other) && same_row(least_) && same_row(most_);
  };
  followers_.assign(machines, 0);
  for (int machine = 0; machine < machines; ++machine) {
    int last = machines - 1;
    while (last > machine && !interchangeable(machine, last)) --last;
    leaders_[machine] = last;
    followers_[last] += static_cast<int>(missing(machine) > 0);
  }
}

Solution Node::solution() const {
  Solution machine_of(kinds().instance->jobs(), no_machine);
  for (int kind = 0; kind < kind_count_; ++kind) {
    auto job = kinds().jobs[kind].begin();
    for (int machine = 0; machine < kinds().machines(); ++machine) {
      for (int copy = 0; copy < least(machine, kind); ++copy) machine_of[*job++] = machine;
    }
  }
  return machine_of;
}

}  // namespace fairgrid::fair_allocation
