#include "algorithms/identical/auto/incumbent.hpp"

#include <cassert>

#include "algorithms/identical/load_heap.hpp"

namespace fairgrid::identical {

Incumbent::Incumbent(const Instance& instance, Target bound, Stop stop)
    : instance_(instance), sense_(bound.sense), stop_(stop) {
  assert(std::ranges::is_sorted(instance.sizes, std::greater{}));
  tighten(bound.load);
  offer(Solution(instance.jobs(), no_machine));
}

void Incumbent::report_to(const Run& run, std::function<Size(Size)> translate) {
  scores_.report_to(run, [sign = sign_of(sense_), translate = std::move(translate)](Size score) {
    return static_cast<double>(translate(sign * score));
  });
}

void Incumbent::offer(Solution machine_of) {
  // After a stop, the jobs past these go to the machines in turn, which is quicker.
  constexpr int unhurried_jobs = 1 << 20;
  std::vector<Size> loads(instance_.machines);
  for (int job = 0; job < instance_.jobs(); ++job) {
    if (machine_of[job] != no_machine) loads[machine_of[job]] += instance_.sizes[job];
  }
  LoadHeap heap(loads);
  for (int job = 0; job < instance_.jobs(); ++job) {
    if (machine_of[job] != no_machine) continue;
    const bool hurried = job >= unhurried_jobs && stop_.requested();
    machine_of[job] = hurried ? job % instance_.machines : heap.add(instance_.sizes[job]);
    loads[machine_of[job]] += instance_.sizes[job];
  }
  scores_.offer(machine_of, sign_of(sense_) * worst_load(sense_, loads));
}

}  // namespace fairgrid::identical
