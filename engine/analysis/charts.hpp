#pragma once

#include "engine/analysis/dataset.hpp"
#include "io/render/chart.hpp"

namespace fairgrid {

/// Every chart that the results have something for. `scatter` is two labels, or empty for the two
/// algorithms nearest the best.
std::vector<Chart> make_charts(const Dataset& data, const std::vector<std::string>& scatter);

}  // namespace fairgrid
