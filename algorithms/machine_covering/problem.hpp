// The paper: M. Jemmali, "Budgets balancing algorithms for the projects assignment", International
//   Journal of Advanced Computer Science and Applications 10(11), 2019.
#pragma once

#include "algorithms/core/problem.hpp"
#include "algorithms/machine_covering/instance.hpp"

namespace fairgrid::machine_covering {

Problem problem();

Algorithm multifit();
Algorithm probabilistic();

}  // namespace fairgrid::machine_covering
