// What every problem checks alike, in an instance and in a solution.
#pragma once

#include "algorithms/core/problem.hpp"

namespace fairgrid {

/// The first step of validating an instance: throws InputError unless there are 1 to `most`.
void check_count(std::int64_t count, std::int64_t most, std::string_view things);

enum class Unassigned { refused, allowed };

/// The first step of a check: throws InvalidAnswer unless each job has one valid machine.
void check_assignment(SolutionView machine_of, int jobs, int machines,
                      Unassigned unassigned = Unassigned::refused);

}  // namespace fairgrid
