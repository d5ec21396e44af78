#include "algorithms/identical/certificate.hpp"

#include "algorithms/proof/better_solution.hpp"

namespace fairgrid::identical {

std::optional<std::string> prove_optimal(Sense sense, const Instance& instance,
                                         SolutionView machine_of, Stop stop) {
  std::vector<Size> loads(instance.machines);
  for (int job = 0; job < instance.jobs(); ++job) loads[machine_of[job]] += instance.sizes[job];
  const std::vector<Size> zeros(instance.jobs());
  proof::BetterSolution wanted;
  if (sense == Sense::minimise) {
    wanted.columns.push_back({.work = instance.sizes, .gain = zeros});
    wanted.machines.assign(instance.machines, {.room = std::ranges::max(loads) - 1});
  } else {
    wanted.columns.push_back({.work = zeros, .gain = instance.sizes});
    wanted.machines.assign(instance.machines, {.need = std::ranges::min(loads) + 1});
  }
  return proof::refute(wanted, stop);
}

}  // namespace fairgrid::identical
