#pragma once

#include "algorithms/linear/linear_model.hpp"

namespace fairgrid {

/// Loads the model's matrix, ranges and costs, the last multiplied by `cost_factor`.
void load_into(ClpSimplex& simplex, const LinearModel& model, double cost_factor);

}  // namespace fairgrid
