// The one reader of spreadsheets. It takes files as people save them, and where one could mean two
// things it names the cell and the option that settles it. What it assumes goes into the file's
// notes.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "io/table/amount.hpp"
#include "io/table/table_layout.hpp"

namespace fairgrid {

/// Amounts made whole by one power of ten.
struct ScaledAmounts {
  static constexpr std::int64_t empty = -1;

  /// Row after row.
  std::vector<std::int64_t> values;
  int decimals = 0;
};

enum class EmptyCells { refused, allowed };

/// The rows of data: titles, the header, empty rows and columns and a total are not among them.
/// `what` names a cell in a message, as in "a size". Every fault is an InputError with the line.
class Table {
 public:
  /// The file must outlive the table. `options` are those of with_table_options.
  Table(const TextFile& file, const Settings& options, TableShape shape);

  [[nodiscard]] std::size_t rows() const { return rows_.size(); }
  [[nodiscard]] std::size_t columns() const { return layout_.columns.size(); }
  [[nodiscard]] bool has_header() const { return layout_.header_row.has_value(); }
  /// Empty if there is no header.
  [[nodiscard]] std::string_view heading(std::size_t column) const;
  [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const;

  /// The first column whose heading holds one of these lower-case words.
  [[nodiscard]] std::optional<std::size_t> find_column(
      const std::vector<std::string_view>& words) const;
  /// The column that names the rows, if there is one.
  [[nodiscard]] std::optional<std::size_t> name_column() const { return name_column_; }
  /// Every column but that one and, in a matrix, those of remarks, further names and totals.
  [[nodiscard]] std::vector<std::size_t> value_columns() const { return value_columns_; }
  /// The one column of numbers; among several, the one that the option `column` names.
  [[nodiscard]] std::size_t only_value_column(std::string_view what) const;

  /// The rows' names, all present and distinct; none if there is no column of names.
  [[nodiscard]] std::vector<std::string> row_names() const;
  /// These columns' headings, all present and distinct; none if there is no header.
  [[nodiscard]] std::vector<std::string> headings(const std::vector<std::size_t>& columns) const;

  /// A number that is not negative.
  [[nodiscard]] Decimal decimal(std::size_t row, std::size_t column, std::string_view what) const;
  [[nodiscard]] double real(std::size_t row, std::size_t column, std::string_view what) const;
  /// These columns, scaled exactly to whole numbers up to 2^53.
  [[nodiscard]] ScaledAmounts amounts(const std::vector<std::size_t>& columns,
                                      std::string_view what,
                                      EmptyCells empty = EmptyCells::refused) const;

  [[nodiscard]] std::size_t line(std::size_t row) const;
  /// The line of the header, or else of the first row.
  [[nodiscard]] std::size_t top_line() const;
  [[noreturn]] void fail(std::size_t row, std::size_t column, std::string_view cause) const;

 private:
  /// A column's first filled cells, counted.
  struct Contents {
    int numbers = 0;
    int words = 0;
  };

  [[nodiscard]] std::string column_label(std::size_t column) const;
  [[nodiscard]] char mark_shown_by(std::size_t column) const;
  void find_decimal_marks();
  void ask_about_mark(std::size_t row, std::size_t column) const;

  // table_columns.cpp
  [[nodiscard]] Contents contents(std::size_t column) const;
  [[nodiscard]] std::size_t column_named(const std::string& name) const;
  [[nodiscard]] bool could_name_rows(std::size_t column) const;
  [[nodiscard]] std::optional<std::size_t> find_name_column() const;
  void ask_about_numbered_rows() const;
  void find_value_columns(TableShape shape);

  // table_totals.cpp
  [[nodiscard]] std::string_view row_label(std::size_t row) const;
  [[nodiscard]] bool adds_up(std::size_t row, std::size_t first, std::size_t end,
                             double tolerance) const;
  [[nodiscard]] std::vector<std::size_t> subtotal_rows() const;
  [[nodiscard]] bool last_row_looks_like_a_total() const;
  void settle_total_rows();
  void settle_total_columns();

  const TextFile& file_;
  Settings options_;
  TableLayout layout_;
  /// The record of each row.
  std::vector<std::uint32_t> rows_;
  std::optional<std::size_t> name_column_;
  std::vector<std::size_t> value_columns_;
  /// For each column '.', ',' or, with no clue, zero.
  std::vector<char> decimal_marks_;
};

/// A list in a second file. The options that describe the main table's layout apply only if this
/// one leaves a doubt.
Table side_table(const TextFile& file, const Settings& options);

/// A problem's own options, and those that settle a table's ambiguities.
std::vector<Parameter> with_table_options(std::vector<Parameter> own);

/// The option behind Table::only_value_column.
Parameter column_option();

}  // namespace fairgrid
