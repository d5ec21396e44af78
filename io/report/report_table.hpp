#pragma once

#include "io/report/scores.hpp"
#include "io/report/statistics.hpp"

namespace fairgrid {

/// A finished table, ready for any format.
struct ReportTable {
  struct Column {
    /// Neighbours with the same group share a heading above their own.
    std::string group;
    std::string name;
  };
  struct Figure {
    std::optional<Estimate> estimate;
    std::string text = "-";
    bool is_best = false;
    std::string published;
  };
  struct Row {
    std::vector<std::string> keys;
    std::vector<Figure> figures;
  };

  std::string title;
  std::vector<std::string> key_names;
  std::vector<Column> columns;
  std::vector<Row> rows;
  std::vector<std::string> notes;
};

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
