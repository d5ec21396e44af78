#pragma once

#include "algorithms/core/problem.hpp"
#include "algorithms/machine_covering/instance.hpp"

namespace fairgrid::machine_covering {

/// The smallest load. Throws InvalidAnswer unless every job is on a machine.
Evaluation check(const Instance& instance, SolutionView machine_of);

}  // namespace fairgrid::machine_covering
