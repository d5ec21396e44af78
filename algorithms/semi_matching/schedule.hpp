#pragma once

#include "algorithms/semi_matching/costs.hpp"

namespace fairgrid::semi_matching {

/// An assignment that lists each machine's movable jobs: those with more than one edge.
class Schedule {
 public:
  Schedule(const Instance& instance, Solution machine_of)
      : machine_of_(std::move(machine_of)),
        loads_(instance.machines),
        first_(instance.machines, no_job),
        links_(instance.jobs()) {
    for (int job = 0; job < instance.jobs(); ++job) {
      if (machine_of_[job] == no_machine) continue;
      ++loads_[machine_of_[job]];
      if (instance.eligible(job).size() > 1) link(job);
    }
  }

  [[nodiscard]] int load(int machine) const { return loads_[machine]; }
  [[nodiscard]] const std::vector<int>& loads() const { return loads_; }
  [[nodiscard]] int machine_of(int job) const { return machine_of_[job]; }
  [[nodiscard]] int first_job(int machine) const { return first_[machine]; }
  [[nodiscard]] int next_job(int job) const { return links_[job].next; }

  /// The job becomes the first on its new machine.
  void move(int job, int to) {
    const int from = std::exchange(machine_of_[job], to);
    const auto [previous, next] = links_[job];
    (previous == no_job ? first_[from] : links_[previous].next) = next;
    if (next != no_job) links_[next].previous = previous;
    link(job);
    --loads_[from];
    ++loads_[to];
  }

  /// The cost of the dearest slot in use.
  [[nodiscard]] double peak(const Costs& costs) const {
    double dearest = -infinity;
    for (int machine = 0; machine < std::ssize(loads_); ++machine) {
      if (loads_[machine] > 0) dearest = std::max(dearest, costs.slot(machine, loads_[machine]));
    }
    return dearest;
  }

  Answer answer(const Costs& costs, bool proven) && {
    return answer_with_bound(costs, std::move(machine_of_), loads_, proven);
  }

 private:
  struct Link {
    int previous = no_job;
    int next = no_job;
  };

  void link(int job) {
    const int next = std::exchange(first_[machine_of_[job]], job);
    links_[job] = {.next = next};
    if (next != no_job) links_[next].previous = job;
  }

  Solution machine_of_;
  std::vector<int> loads_;
  std::vector<int> first_;
  std::vector<Link> links_;
};

}  // namespace fairgrid::semi_matching
