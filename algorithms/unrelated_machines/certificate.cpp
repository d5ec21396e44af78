#include "algorithms/proof/better_solution.hpp"
#include "algorithms/unrelated_machines/problem.hpp"

namespace fairgrid::unrelated_machines {

std::optional<std::string> certify(const Instance& instance, SolutionView machine_of, Stop stop) {
  static_assert(forbidden == proof::not_allowed);
  const auto makespan = static_cast<Time>(check(instance, machine_of).objective);
  proof::BetterSolution wanted;
  for (int machine = 0; machine < instance.machines; ++machine) {
    proof::Column& column = wanted.columns.emplace_back();
    for (int job = 0; job < instance.jobs(); ++job)
      column.work.push_back(instance.time(job, machine));
    column.gain.resize(instance.jobs());
    wanted.machines.push_back({.column = machine, .room = makespan - 1});
  }
  return proof::refute(wanted, stop);
}

}  // namespace fairgrid::unrelated_machines
