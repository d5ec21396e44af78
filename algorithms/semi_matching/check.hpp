#pragma once

#include "algorithms/core/problem.hpp"
#include "algorithms/semi_matching/instance.hpp"

namespace fairgrid::semi_matching {

/// Tests feasibility, and optimality too, in O(edges + machines log machines) time.
Evaluation check(const Instance& instance, SolutionView machine_of);

}  // namespace fairgrid::semi_matching
