// What a table's rows and columns mean. All guessing about that is here: a sure guess goes into
// the file's notes, and a doubt is a Question.
#pragma once

#include "io/table/table_cells.hpp"

namespace fairgrid {

struct PairColumns {
  std::size_t job;
  std::size_t machine;
};

/// Whether a matrix may come as a row for each pair of a job and a machine.
enum class LongForm { refused, allowed };

/// The cells less their totals, and the part that each column plays.
struct TableLayout : TableCells {
  /// Set if the table is in the long form. These two are then no value columns.
  std::optional<PairColumns> pairs;
  std::optional<std::size_t> name_column;
  /// Every column but that one and, in a matrix, those of remarks, further names and totals.
  std::vector<std::size_t> value_columns;
  /// For each column '.', ',' or, with no clue, zero.
  std::vector<char> decimal_marks;

  [[nodiscard]] char decimal_mark(std::size_t column) const {
    return decimal_marks[column] == 0 ? '.' : decimal_marks[column];
  }
};

TableLayout infer_layout(TableCells cells, TableShape shape, LongForm long_form);

/// The one column of numbers; among several, the one that the option `column` names. `what` names a
/// cell in a message, as in "a size".
std::size_t only_value_column(const TableLayout& table, std::string_view what);
/// Asks if the first row is these two numbers, in either order, and could count what follows.
void ask_about_counts(const TableLayout& table, std::size_t one, std::size_t other);

// The steps of infer_layout. Each may rest on those above it.
std::optional<PairColumns> find_pairs(const TableLayout& table);
std::optional<std::size_t> find_name_column(const TableLayout& table, TableShape shape);
void find_value_columns(TableLayout& table, TableShape shape);
void settle_total_columns(TableLayout& table);
void settle_enclosing_folders(TableLayout& table);
void settle_total_rows(TableLayout& table);

}  // namespace fairgrid
