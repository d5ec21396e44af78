#pragma once

#include <span>

#include "algorithms/machine_covering/instance.hpp"

namespace fairgrid::machine_covering {

/// An upper bound on the smallest load, in linear time. `sizes` run from largest to smallest.
Size counting_bound(std::span<const Size> sizes, int machines);

}  // namespace fairgrid::machine_covering
