#pragma once

#include "engine/analysis/contest.hpp"
#include "engine/analysis/scores.hpp"
#include "io/render/chart.hpp"

namespace fairgrid {

/// Every chart that the results have something for, the most telling first. They show the best few
/// of the labels, or of all algorithms. `scatter` is two labels, or empty for the best two.
std::vector<Chart> make_charts(const Dataset& data, const std::vector<std::string>& scatter,
                               const std::vector<std::string>& labels = {});

/// The median primal gap in time, within its quartiles. An entry's colour is its place among them.
Chart gap_curves(const Dataset& data, std::span<const std::size_t> instances,
                 std::span<const std::size_t> entries);

/// The entries hold the contest's first places. Empty for fewer than three algorithms or two
/// instances.
Chart rank_diagram(const Contest& contest, std::span<const std::size_t> entries);

}  // namespace fairgrid
