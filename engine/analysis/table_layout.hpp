// Where a table's figures stand: with the algorithms along the top, or down the side.
#pragma once

#include "engine/analysis/grouping.hpp"
#include "io/render/document.hpp"

namespace fairgrid {

struct FigureGrid {
  Grouping rows;
  Grouping across;
  std::vector<std::string> labels;
  /// The headings of each algorithm's figures.
  std::vector<std::string> measures;
  /// By row, group, label and measure.
  std::map<std::array<std::size_t, 4>, ReportTable::Figure> figures;
  /// By row.
  std::map<std::size_t, std::int64_t> instances;
  bool shows_counts = true;
  /// The rows that have this key sum up the others.
  std::optional<std::string> total_key;

  /// Whether a reader is better served with the algorithms down the side.
  [[nodiscard]] bool has_many_algorithms() const;
};

/// Makes the table's keys, columns and rows.
ReportTable lay_out(const FigureGrid& cells, bool algorithms_on_side);

}  // namespace fairgrid
