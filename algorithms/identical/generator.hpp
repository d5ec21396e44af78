#pragma once

#include "algorithms/core/random.hpp"
#include "algorithms/identical/instance.hpp"

namespace fairgrid::identical {

/// An instance of one of the paper's classes 1 to 5.
Instance generate(int jobs, int machines, int size_class, Random& random);

}  // namespace fairgrid::identical
