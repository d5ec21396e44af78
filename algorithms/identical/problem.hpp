// What the descriptors of machine covering and identical machines have in common. Maximising is
// the first, and minimising the second.
#pragma once

#include "algorithms/core/problem.hpp"
#include "algorithms/identical/instance.hpp"

namespace fairgrid::identical {

/// With its grid, generator, check, bound and evening out, but no algorithms.
Problem problem_for(Sense sense, std::string name, std::string summary);

/// The smallest load, or the makespan. Throws InvalidAnswer unless every job is on a machine.
Evaluation check(Sense sense, const Instance& instance, SolutionView machine_of);

Algorithm mip(Sense sense);
Algorithm automatic(Sense sense);

}  // namespace fairgrid::identical
