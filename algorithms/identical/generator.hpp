#pragma once

#include "algorithms/core/random.hpp"
#include "algorithms/identical/instance.hpp"

namespace fairgrid::identical {

/// An instance of one of the classes 1 to 5 of machine covering's paper.
Instance generate(int jobs, int machines, int size_class, Random& random);

}  // namespace fairgrid::identical
