#include "algorithms/machine_covering/auto/incumbent.hpp"

#include <numeric>

#include "algorithms/machine_covering/load_heap.hpp"

namespace fairgrid::machine_covering {

Incumbent::Incumbent(const Instance& instance, Size bound, Stop stop)
    : instance_(instance), bound_(bound), stop_(stop) {
  offer(Solution(instance.jobs(), spare));
}

void Incumbent::offer(Solution machine_of) {
  constexpr int unhurried_jobs = 1 << 20;
  std::vector<Size> loads(instance_.machines);
  for (int job = 0; job < instance_.jobs(); ++job) {
    if (machine_of[job] != spare) loads[machine_of[job]] += instance_.sizes[job];
  }
  LoadHeap heap(loads);
  for (int job = 0; job < instance_.jobs(); ++job) {
    if (machine_of[job] != spare) continue;
    const bool hurried = job >= unhurried_jobs && stop_.requested();
    machine_of[job] = hurried ? job % instance_.machines : heap.add(instance_.sizes[job]);
    loads[machine_of[job]] += instance_.sizes[job];
  }
  const Size value = std::ranges::min(loads);
  if (value <= value_) return;
  value_ = value;
  machine_of_ = std::move(machine_of);
}

void close_gap(Incumbent& incumbent, const Budget& budget,
               const std::function<Cover(Size target)>& decide) {
  Size highest = incumbent.bound();
  for (bool bisect = false; incumbent.value() < highest && !budget.exhausted(); bisect = !bisect) {
    const Size lowest = incumbent.value() + 1;
    const Size target = bisect ? std::midpoint(highest, lowest) : lowest;
    const Cover cover = decide(target);
    if (cover == Cover::impossible) incumbent.tighten(target - 1);
    if (cover != Cover::found) highest = target - 1;
  }
}

}  // namespace fairgrid::machine_covering
