#pragma once

#include "algorithms/core/problem.hpp"
#include "algorithms/unrelated_machines/instance.hpp"

namespace fairgrid::unrelated_machines {

/// The largest load. Throws InvalidAnswer unless every job is on a machine that can run it.
Evaluation check(const Instance& instance, SolutionView machine_of);

}  // namespace fairgrid::unrelated_machines
