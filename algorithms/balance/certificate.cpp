#include "algorithms/identical/certificate.hpp"
#include "algorithms/balance/problem.hpp"
#include "algorithms/proof/better_solution.hpp"

namespace fairgrid::balance {

std::optional<std::string> certify(const Instance& instance, SolutionView machine_of,
                                   Stop stop) try {
  if (instance.speeds || instance.initial_loads || instance.goal == Goal::spread)
    throw InputError("there are no certificates for speeds, initial loads or the goal spread");
  if (instance.goal != Goal::fewest) {
    return identical::prove_optimal(sense_of(instance.goal), {instance.machines, instance.sizes},
                                    machine_of, stop);
  }
  proof::BetterSolution wanted;
  wanted.columns.push_back({.work = instance.sizes, .gain = std::vector<Size>(instance.jobs())});
  wanted.machines.assign(
      static_cast<std::size_t>(check(instance, machine_of).objective) - 1,
      {.room = instance.capacity ? std::ranges::max(instance.capacity.values) : no_limit});
  return proof::refute(wanted, stop);
} catch (const InvalidAnswer&) {
  throw InputError("a certificate leaves the rules aside, and without them a schedule is better");
}

}  // namespace fairgrid::balance
