#include "algorithms/fair_allocation/problem.hpp"

#include "algorithms/fair_allocation/lp/product_form.hpp"
#include "algorithms/fair_allocation/paper/ismart.hpp"

namespace fairgrid::fair_allocation {

Problem problem() {
  return {
      .name = "fair-allocation",
      .summary =
          "give jobs to machines of limited capacity, maximising the lowest benefit per "
          "unit of capacity",
      .sense = Sense::maximise,
      .grid = grid(),
      .validate_cell =
          [](const Settings& cell) { validate_size(cell.integer("n"), cell.integer("m")); },
      .generate = generate,
      .measure =
          [](const Instance& instance) {
            return Settings{{"n", instance.jobs()}, {"m", instance.machines()}};
          },
      .check = check,
      .metrics = {{"total_benefit", "the benefit of all machines together, the thesis's z",
                   Better::higher}},
      .bound = [](const Instance& instance) { return ProductForm(instance).score_bound(); },
      .algorithms = {ismart(), genetic(), lp(), mip(), automatic()},
      .certify = certify,
  };
}

}  // namespace fairgrid::fair_allocation
