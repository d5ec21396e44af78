#include <cmath>

#include "algorithms/fair_allocation/problem.hpp"
#include "algorithms/proof/better_solution.hpp"

namespace fairgrid::fair_allocation {
namespace {

using proof::Amount;

/// Below this, the tolerance on a capacity is less than a unit, and so changes nothing.
constexpr double largest_certified_number = 1e9;

std::vector<Amount> whole_numbers(const std::vector<double>& numbers) {
  std::vector<Amount> whole;
  for (const double number : numbers) {
    if (number != std::floor(number) || number > largest_certified_number)
      throw InputError(
          "a certificate needs whole capacities, workloads and benefits, of at most 10^9");
    whole.push_back(static_cast<Amount>(number));
  }
  return whole;
}

}  // namespace

std::optional<std::string> certify(const Instance& instance, SolutionView machine_of, Stop stop) {
  const std::vector<Amount> capacities = whole_numbers(instance.capacities);
  proof::BetterSolution wanted;
  const bool all_alike = instance.workloads.shared() && instance.benefits.shared();
  std::vector<int> column_of;
  for (int machine = 0; machine < instance.machines(); ++machine) {
    const auto column = machine > 0 && all_alike
                            ? 0
                            : wanted.column_for({whole_numbers(instance.workloads.on(machine)),
                                                 whole_numbers(instance.benefits.on(machine))});
    if (!column || stop.requested()) return std::nullopt;
    column_of.push_back(*column);
  }
  std::vector<__int128_t> benefits(instance.machines());
  for (int job = 0; job < instance.jobs(); ++job) {
    if (machine_of[job] != no_machine)
      benefits[machine_of[job]] += wanted.columns[column_of[machine_of[job]]].gain[job];
  }
  int lowest = 0;
  for (int machine = 0; machine < instance.machines(); ++machine) {
    if (benefits[machine] * capacities[lowest] < benefits[lowest] * capacities[machine])
      lowest = machine;
  }
  for (int machine = 0; machine < instance.machines(); ++machine) {
    const auto equalling =
        static_cast<Amount>(benefits[lowest] * capacities[machine] / capacities[lowest]);
    wanted.machines.push_back({column_of[machine], capacities[machine], equalling + 1});
  }
  // One more machine takes the jobs that are left out.
  wanted.machines.push_back({.column = static_cast<int>(wanted.columns.size())});
  wanted.columns.push_back(
      {std::vector<Amount>(instance.jobs()), std::vector<Amount>(instance.jobs())});
  return proof::refute(wanted, stop);
}

}  // namespace fairgrid::fair_allocation
