#pragma once

#include "engine/analysis/contest.hpp"
#include "engine/analysis/figures.hpp"
#include "engine/analysis/scores.hpp"
#include "engine/analysis/statistics.hpp"

namespace fairgrid {

inline constexpr const char* virtual_best_label = "virtual best";

ReportTable make_table(const Dataset& data, const TableSpec& spec,
                       TimeStyle style = TimeStyle::seconds);

/// A row for each of these algorithms, or of all, the best first: how its runs ended, and its main
/// figures.
ReportTable overview_table(const Dataset& data, const Contest& contest,
                           const std::vector<std::string>& labels, TimeStyle style,
                           bool virtual_best);

/// Friedman's test on the objective; nothing for fewer than three algorithms.
std::optional<ReportTable> ranking_table(const Job& job, const Contest& contest);

}  // namespace fairgrid
