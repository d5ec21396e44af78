#include "algorithms/proof/better_solution.hpp"
#include "algorithms/unrelated_machines/problem.hpp"

namespace fairgrid::unrelated_machines {

std::optional<std::string> certify(const Instance& instance, SolutionView machine_of, Stop stop) {
  static_assert(forbidden == proof::not_allowed);
  const auto makespan = static_cast<Time>(check(instance, machine_of).objective);
  proof::BetterSolution wanted;
  for (int machine = 0; machine < instance.machines; ++machine) {
    std::vector<Time> times(instance.jobs());
    for (int job = 0; job < instance.jobs(); ++job) times[job] = instance.time(job, machine);
    const auto column = wanted.column_for({std::move(times), std::vector<Time>(instance.jobs())});
    if (!column || stop.requested()) return std::nullopt;
    wanted.machines.push_back({.column = *column, .room = makespan - 1});
  }
  return proof::refute(wanted, stop);
}

}  // namespace fairgrid::unrelated_machines
