#pragma once

#include <map>

#include "io/table/table_frame.hpp"

namespace fairgrid {

/// A column's first filled cells, counted by their kind.
struct ColumnContents {
  int numbers = 0;
  int measures = 0;
  int words = 0;
  /// The words that look like amounts.
  int unreadable = 0;
  /// Those, and the measures, even if they are so few that they count as words.
  int amount_like = 0;

  [[nodiscard]] bool mostly_unreadable() const { return 2 * unreadable > words; }
};

/// A row whose cell stood in an earlier row, or is empty; then it is its own earlier row.
struct UnfitName {
  std::size_t row;
  std::size_t earlier;
};

/// What stands in a table, with no view on what it means. Titles, the header, and empty rows and
/// columns are not among its rows. Each column is classified once.
class TableCells {
 public:
  /// The file must outlive the cells. `options` are those of with_table_options.
  TableCells(const TextFile& file, Settings options, TableFrame frame);

  [[nodiscard]] const TextFile& file() const { return file_; }
  [[nodiscard]] const Settings& options() const { return options_; }
  [[nodiscard]] const TableFrame& frame() const { return frame_; }

  [[nodiscard]] std::size_t rows() const { return rows_.size(); }
  [[nodiscard]] std::size_t columns() const { return frame_.columns.size(); }
  [[nodiscard]] bool has_header() const { return frame_.header_row.has_value(); }
  /// Empty if there is no header.
  [[nodiscard]] std::string_view heading(std::size_t column) const;
  [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const {
    return frame_.records.cell(rows_[row], frame_.columns[column]);
  }
  [[nodiscard]] ColumnContents contents(std::size_t column) const;
  [[nodiscard]] std::optional<UnfitName> first_unfit_name(std::size_t column) const;

  /// The first column whose heading holds one of these lower-case words.
  [[nodiscard]] std::optional<std::size_t> find_column(
      const std::vector<std::string_view>& words) const;
  /// The column with just this heading, in any letter case.
  [[nodiscard]] std::optional<std::size_t> find_heading(std::string_view name) const;
  /// By its heading or number. Throws InputError.
  [[nodiscard]] std::size_t column_named(std::string_view name) const;
  /// The column that an option names, if the option is given.
  [[nodiscard]] std::optional<std::size_t> given_column(std::string_view option) const;

  void set_option(std::string_view name, Value value) { options_.set(name, std::move(value)); }
  void leave_out(const std::vector<std::size_t>& rows);

  /// The heading in quotes, or else the number from 1.
  [[nodiscard]] std::string column_label(std::size_t column) const;
  [[nodiscard]] std::size_t line(std::size_t row) const;
  /// The line of the header, or else of the first row.
  [[nodiscard]] std::size_t top_line() const;
  /// These throw InputError and Question, with the line and the column.
  [[noreturn]] void fail(std::size_t row, std::size_t column, std::string_view cause) const;
  [[noreturn]] void ask(std::size_t row, std::size_t column, std::string_view question) const;

 private:
  [[nodiscard]] ColumnContents classify(std::size_t column) const;
  [[nodiscard]] std::optional<UnfitName> search_unfit_name(std::size_t column) const;

  const TextFile& file_;
  Settings options_;
  TableFrame frame_;
  /// The record of each row.
  std::vector<std::uint32_t> rows_;
  mutable std::map<std::size_t, ColumnContents> contents_;
  mutable std::map<std::size_t, std::optional<UnfitName>> unfit_names_;
};

}  // namespace fairgrid
