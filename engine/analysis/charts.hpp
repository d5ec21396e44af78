#pragma once

#include "engine/analysis/scores.hpp"
#include "io/render/chart.hpp"

namespace fairgrid {

/// Every chart that the results have something for, the most telling first. `scatter` is two
/// labels, or empty for the two algorithms nearest the best.
std::vector<Chart> make_charts(const Dataset& data, const std::vector<std::string>& scatter);

/// For the job's first so many algorithms, the median primal gap in time, within its quartiles.
Chart gap_curves(const Dataset& data, std::span<const std::size_t> instances,
                 std::size_t algorithms);

/// Empty for fewer than three algorithms or two instances.
Chart rank_diagram(const Dataset& data, const Scores& objectives);

}  // namespace fairgrid
