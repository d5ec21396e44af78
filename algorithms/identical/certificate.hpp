#pragma once

#include "algorithms/core/problem.hpp"
#include "algorithms/identical/instance.hpp"

namespace fairgrid::identical {

/// A proof that no schedule has a lower makespan; or, to maximise, a higher smallest load.
std::optional<std::string> prove_optimal(Sense sense, const Instance& instance,
                                         SolutionView machine_of, Stop stop);

}  // namespace fairgrid::identical
