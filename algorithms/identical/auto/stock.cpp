#include "algorithms/identical/auto/stock.hpp"

namespace fairgrid::identical {

std::vector<Pattern> Stock::patterns_in(SolutionView machine_of, Target target) const {
  std::vector<Pattern> patterns(std::ranges::max(machine_of) + 1);
  std::vector<Size> loads(patterns.size());
  for (int kind = 0, job = 0; kind < kinds(); ++kind) {
    for (const int end = job + counts[kind]; job < end; ++job) {
      const int machine = machine_of[job];
      const Size more = loads[machine] + sizes[kind];
      if (target.covering() ? target.met_by(loads[machine]) : !target.met_by(more)) continue;
      loads[machine] = more;
      patterns[machine].push_back(kind);
    }
  }
  std::erase_if(patterns,
                [&](const Pattern& one) { return one.empty() || !target.met_by(load(one)); });
  return patterns;
}

Solution Stock::schedule_of(std::span<const Pattern> patterns) const {
  std::vector<int> next_job(kinds());
  std::exclusive_scan(counts.begin(), counts.end(), next_job.begin(), 0);
  Solution machine_of(std::reduce(counts.begin(), counts.end()), no_machine);
  for (int machine = 0; machine < std::ssize(patterns); ++machine) {
    for (const int kind : patterns[machine]) machine_of[next_job[kind]++] = machine;
  }
  return machine_of;
}

}  // namespace fairgrid::identical
