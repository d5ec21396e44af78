#pragma once

#include "engine/analysis/scores.hpp"
#include "engine/analysis/statistics.hpp"
#include "io/render/comparison.hpp"

namespace fairgrid {

/// Throws InputError if they share no instance.
Comparison compare(const Dataset& data, const std::string& first, const std::string& second,
                   const std::string& metric);

}  // namespace fairgrid
