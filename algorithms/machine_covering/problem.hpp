#pragma once

#include "algorithms/core/problem.hpp"

namespace fairgrid::machine_covering {

Problem problem();

Algorithm multifit();

}  // namespace fairgrid::machine_covering
