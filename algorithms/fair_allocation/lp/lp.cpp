// The thesis's yardsticks: the LP relaxations of the fairness and the efficiency problem.
#include "algorithms/fair_allocation/lp/product_form.hpp"
#include "algorithms/fair_allocation/lp/sifting.hpp"
#include "algorithms/fair_allocation/problem.hpp"

namespace fairgrid::fair_allocation {
namespace {

Answer relax(const Instance& instance, Run& run) {
  const ProductForm product(instance);
  Budget budget(Budget::unlimited, run.stop);
  const auto tightened = [&](Goal goal, double bound) {
    return product.exact() || bound == 0 ? bound : sifted_bound(instance, goal, bound, budget);
  };
  const double score = tightened(Goal::fairness, product.score_bound());
  const double benefit = tightened(Goal::efficiency, product.benefit_bound());
  return {.bound = score, .metrics = {{"benefit_bound", benefit}}};
}

}  // namespace

Algorithm lp() {
  return {.name = "lp",
          .summary = "the LP bounds on the lowest score and on the total benefit; no solution",
          .metrics = {{"benefit_bound", "the LP bound on the total benefit"}},
          .solve = relax};
}

}  // namespace fairgrid::fair_allocation
