#pragma once

#include "engine/analysis/scores.hpp"
#include "engine/analysis/statistics.hpp"

namespace fairgrid {

ReportTable make_table(const Dataset& data, const TableSpec& spec);

/// A row for each algorithm: how its runs ended, and its main figures.
ReportTable overview_table(const Dataset& data);

/// Friedman's test on the objective; nothing for fewer than three algorithms.
std::optional<ReportTable> ranking_table(const Dataset& data);

/// Gives the figures their text, with the same decimals; -1 chooses them.
void write_figures(const std::vector<ReportTable::Figure*>& figures, int digits);
/// Marks all that show the same text as the best.
void mark_best(const std::vector<ReportTable::Figure*>& figures, Better better);
ReportTable::Figure count_figure(std::int64_t count);

}  // namespace fairgrid
