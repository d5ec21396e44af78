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

/// Marks the figures that rest on timeouts or lack seeds, and says why one is missing.
class TroubleMarks {
 public:
  explicit TroubleMarks(const Dataset& data);

  /// The figures are as for `mark_best`.
  void add(std::span<ReportTable::Figure* const> figures, const Scores& scores,
           std::span<const std::size_t> rows);
  /// Adds a note on each mark that was used.
  void explain(std::vector<std::string>& notes) const;

 private:
  void mark(ReportTable::Figure& figure, const Standing& runs, bool is_partial, bool is_run_time);

  const Dataset& data_;
  /// A heuristic is meant to use its time.
  bool timeouts_matter_;
  bool has_timeouts_ = false;
  bool has_lost_seeds_ = false;
};

/// A table's notes, each of which may be about only some of its columns.
class ColumnNotes {
 public:
  void add(const std::string& heading, const std::vector<std::string>& notes);
  void append_to(std::vector<std::string>& notes) const;

 private:
  std::size_t columns_ = 0;
  /// Each note with its headings.
  std::vector<std::pair<std::string, std::vector<std::string>>> notes_;
};

ReportTable::Figure count_figure(std::int64_t count);
/// With all its digits, or a dash.
ReportTable::Figure exact_figure(std::optional<double> value);

}  // namespace fairgrid
