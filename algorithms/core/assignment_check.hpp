#pragma once

#include "algorithms/core/problem.hpp"

namespace fairgrid {

enum class Unassigned { refused, allowed };

/// The first step of a check: throws InvalidAnswer unless each job has one valid machine.
void check_assignment(SolutionView machine_of, int jobs, int machines,
                      Unassigned unassigned = Unassigned::refused);

}  // namespace fairgrid
