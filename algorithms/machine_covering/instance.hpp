// P||Cmin: give every job to one of the identical machines, and maximise the smallest load.
#pragma once

#include "algorithms/identical/instance.hpp"

namespace fairgrid::machine_covering {

using namespace identical;

}  // namespace fairgrid::machine_covering
