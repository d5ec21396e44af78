// The thesis's reference bounds: the LP relaxations of the fairness and the efficiency problem.
#include "algorithms/fair_allocation/bounds.hpp"
#include "algorithms/fair_allocation/lp/sifting.hpp"
#include "algorithms/fair_allocation/problem.hpp"

namespace fairgrid::fair_allocation {
namespace {

Answer relax(const Instance& instance, Run& run) {
  const ProductForm product(instance, run.stop);
  Answer answer{.bound = if_known(lp_bound(instance, product, Goal::fairness, run.stop))};
  if (const auto benefit = if_known(lp_bound(instance, product, Goal::efficiency, run.stop))) {
    answer.metrics.push_back({"benefit_bound", *benefit});
  }
  return answer;
}

}  // namespace

Algorithm lp() {
  return {.name = "lp",
          .summary = "the LP bounds on the lowest score and on the total benefit; no solution",
          .metrics = {{"benefit_bound", "the LP bound on the total benefit", Better::lower}},
          .solve = relax};
}

}  // namespace fairgrid::fair_allocation
