#pragma once

#include "algorithms/core/problem.hpp"
#include "algorithms/identical_machines/instance.hpp"

namespace fairgrid::identical_machines {

Problem problem();

}  // namespace fairgrid::identical_machines
