// The text of a table's figures.
#pragma once

#include "engine/analysis/scores.hpp"
#include "io/render/document.hpp"

namespace fairgrid {

/// People read "7.9 µs", and programs seconds.
enum class TimeStyle { with_units, seconds };

/// Gives the figures their text, with the same decimals; -1 chooses them.
void write_figures(const std::vector<ReportTable::Figure*>& figures, int digits);
/// Gives each figure the unit of time that suits it.
void write_times(const std::vector<ReportTable::Figure*>& figures);
/// Marks all that show the same text as the best, or that tie with it as objectives. Each figure
/// sums up a column of the scores, over these rows; one with trouble there gets no mark.
void mark_best(std::span<ReportTable::Figure* const> figures, const Scores& scores,
               std::span<const std::size_t> rows, const RunOrder& order);

ReportTable::Figure count_figure(std::int64_t count);
/// With all its digits, or a dash.
ReportTable::Figure exact_figure(std::optional<double> value);

}  // namespace fairgrid
