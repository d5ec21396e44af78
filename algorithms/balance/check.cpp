#include <fmt/format.h>

#include "algorithms/balance/problem.hpp"
#include "algorithms/core/checks.hpp"

namespace fairgrid::balance {
namespace {

std::vector<Size> sums_by_machine(const std::vector<Size>& amounts, SolutionView machine_of,
                                  int machines) {
  std::vector<Size> sums(machines);
  for (std::size_t job = 0; job < amounts.size(); ++job) sums[machine_of[job]] += amounts[job];
  return sums;
}

void check_groups(const Instance& instance, SolutionView machine_of) {
  for (const std::vector<int>& jobs : instance.together) {
    for (const int job : jobs) {
      if (machine_of[job] != machine_of[jobs[0]])
        throw InvalidAnswer(fmt::format("jobs {} and {} must be together", jobs[0], job));
    }
  }
  std::vector<int> job_on(instance.machines, -1);
  for (const std::vector<int>& jobs : instance.apart) {
    for (const int job : jobs) {
      if (const int other = std::exchange(job_on[machine_of[job]], job); other >= 0)
        throw InvalidAnswer(fmt::format("jobs {} and {} must be apart", other, job));
    }
    for (const int job : jobs) job_on[machine_of[job]] = -1;
  }
}

void check_places(const Instance& instance, SolutionView machine_of) {
  Size moves = 0;
  for (int job = 0; job < instance.jobs(); ++job) {
    moves += instance.is_move(job, machine_of[job]) ? 1 : 0;
    if (!instance.allowed.empty() && instance.allowed[job] &&
        std::ranges::count(*instance.allowed[job], machine_of[job]) == 0)
      throw InvalidAnswer(fmt::format("job {} is not allowed on machine {}", job, machine_of[job]));
  }
  if (moves > instance.max_moves.value_or(moves))
    throw InvalidAnswer(
        fmt::format("{} jobs move, but max_moves is {}", moves, *instance.max_moves));
}

void check_resources(const Instance& instance, SolutionView machine_of) {
  for (const Resource& resource : instance.resources) {
    const std::vector<Size> used = sums_by_machine(resource.needs, machine_of, instance.machines);
    for (int machine = 0; machine < instance.machines; ++machine) {
      if (used[machine] <= resource.capacity.of(machine, no_limit)) continue;
      throw InvalidAnswer(fmt::format("machine {} needs {} of {}, above its capacity", machine,
                                      used[machine], resource.name));
    }
  }
}

}  // namespace

Evaluation check(const Instance& instance, SolutionView machine_of) {
  check_assignment(machine_of, instance.jobs(), instance.machines);
  check_groups(instance, machine_of);
  check_places(instance, machine_of);
  check_resources(instance, machine_of);
  const std::vector<Size> work = sums_by_machine(instance.sizes, machine_of, instance.machines);
  std::vector<Size> counts(instance.machines);
  for (const int machine : machine_of) ++counts[machine];
  std::vector<double> loads;
  for (int machine = 0; machine < instance.machines; ++machine) {
    const Size count = counts[machine];
    if (count == 0 && instance.goal == Goal::fewest) continue;
    if (count < instance.min_jobs.of(machine, 0) || count > instance.max_jobs.of(machine, count))
      throw InvalidAnswer(
          fmt::format("machine {} has {} jobs, outside its limits", machine, count));
    loads.push_back(instance.load(machine, work[machine]));
    if (work[machine] > instance.room(machine)) {
      throw InvalidAnswer(
          fmt::format("machine {} has a load of {}, above its capacity", machine, loads.back()));
    }
  }
  if (instance.goal == Goal::fewest) std::erase(counts, 0);
  const auto [fewest, most] = std::ranges::minmax(counts);
  if (instance.equal_counts && most - fewest > 1)
    throw InvalidAnswer(fmt::format("one machine has {} jobs, and another {}", fewest, most));

  const auto [smallest, largest] = std::ranges::minmax(loads);
  const std::array objectives{largest, smallest, largest - smallest,
                              static_cast<double>(loads.size())};
  // An outside solver may round a quotient otherwise than we do.
  return {.objective = objectives.at(static_cast<int>(instance.goal)),
          .tolerance = instance.speeds ? 1e-15 : 0};
}

}  // namespace fairgrid::balance
