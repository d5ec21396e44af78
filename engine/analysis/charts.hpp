#pragma once

#include "engine/analysis/contest.hpp"
#include "engine/analysis/scores.hpp"
#include "io/render/chart.hpp"

namespace fairgrid {

/// As many as there are colours.
inline constexpr std::size_t most_series = 10;

/// Every chart that the results have something for, the most telling first. They show the best few
/// of the labels, or of all algorithms. `scatter` is two labels, or empty for the best two.
/// `parameter` is what the objective is drawn against, or empty for an algorithm's that varies.
std::vector<Chart> make_charts(const Dataset& data, const std::vector<std::string>& scatter,
                               const std::vector<std::string>& labels = {},
                               const std::string& parameter = "");

/// The most CPU time that a run is given; infinite if there is no limit.
double cpu_time_given(const Limits& limits);

/// The median primal gap in time, for the best few within its quartiles. An entry's colour is its
/// place among them.
Chart gap_curves(const Dataset& data, const Contest& contest, std::span<const std::size_t> entries);

/// The entries hold the contest's first places. Empty for fewer than three algorithms or two
/// instances.
Chart rank_diagram(const Contest& contest, std::span<const std::size_t> entries);

/// The two algorithms' gaps; or if neither has any, their times. With its caption and title.
Chart scatter_chart(const Dataset& data, const Contest& contest,
                    const std::vector<std::string>& pair);

/// The mean objective against a numeric parameter of the algorithms or of the instances. Empty if
/// it has fewer than two values. With its caption and title.
Chart parameter_chart(const Dataset& data, const Contest& contest, std::string parameter);

}  // namespace fairgrid
