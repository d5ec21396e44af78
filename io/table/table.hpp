// The one reader of spreadsheets. It takes files as people save them, and where one could mean two
// things it names the cell and the option that settles it. What it assumes goes into the file's
// notes.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "io/table/measure.hpp"
#include "io/table/table_layout.hpp"

namespace fairgrid {

struct AmountUnits {
  AmountKind kind = AmountKind::plain;
  /// See amount_style.hpp.
  std::string style;
};

/// Amounts made whole by one power of ten.
struct ScaledAmounts {
  static constexpr std::int64_t empty = -1;

  /// Row after row.
  std::vector<std::int64_t> values;
  int decimals = 0;
  AmountUnits units;
};

struct RealAmounts {
  std::vector<std::vector<double>> columns;
  AmountUnits units;
};

struct PairColumns {
  std::size_t job;
  std::size_t machine;
};

/// Whether a matrix may come as a row for each pair of a job and a machine.
enum class LongForm { refused, allowed };

enum class EmptyCells { refused, allowed };

/// The rows of data: titles, the header, empty rows and columns and a total are not among them.
/// `what` names a cell in a message, as in "a size". Every fault is an InputError with the line.
class Table {
 public:
  /// The file must outlive the table. `options` are those of with_table_options.
  Table(const TextFile& file, const Settings& options, TableShape shape,
        LongForm long_form = LongForm::refused);

  [[nodiscard]] std::size_t rows() const { return rows_.size(); }
  [[nodiscard]] std::size_t columns() const { return layout_.columns.size(); }
  [[nodiscard]] bool has_header() const { return layout_.header_row.has_value(); }
  /// Empty if there is no header.
  [[nodiscard]] std::string_view heading(std::size_t column) const;
  [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const {
    return layout_.records.cell(rows_[row], layout_.columns[column]);
  }
  /// The heading in quotes, or else the number from 1.
  [[nodiscard]] std::string column_label(std::size_t column) const;
  /// Where a list came from, for the user: "the column 'Budget'" or "a JSON list".
  [[nodiscard]] std::string source_text(std::size_t column) const;

  /// The first column whose heading holds one of these lower-case words.
  [[nodiscard]] std::optional<std::size_t> find_column(
      const std::vector<std::string_view>& words) const;
  /// The column that an option names by its heading or number, if the option is given.
  [[nodiscard]] std::optional<std::size_t> given_column(std::string_view option) const;
  /// Set if the table is in the long form. These two are then no value columns.
  [[nodiscard]] std::optional<PairColumns> pairs() const { return pairs_; }
  /// The column that names the rows, if there is one.
  [[nodiscard]] std::optional<std::size_t> name_column() const { return name_column_; }
  /// Every column but that one and, in a matrix, those of remarks, further names and totals.
  [[nodiscard]] std::vector<std::size_t> value_columns() const { return value_columns_; }
  /// The one column of numbers; among several, the one that the option `column` names.
  [[nodiscard]] std::size_t only_value_column(std::string_view what) const;

  /// The rows' names, all present and distinct; none if there is no column of names.
  [[nodiscard]] std::vector<std::string> row_names() const {
    return name_column_ ? names_in(*name_column_) : std::vector<std::string>();
  }
  [[nodiscard]] std::vector<std::string> names_in(std::size_t column) const;
  /// These columns' headings, all present and distinct; none if there is no header.
  [[nodiscard]] std::vector<std::string> headings(const std::vector<std::size_t>& columns) const;

  /// These columns' amounts, none negative and all of one kind: seconds, bytes, per cent, or plain
  /// numbers in one currency at most.
  [[nodiscard]] RealAmounts reals(const std::vector<std::size_t>& columns,
                                  std::string_view what) const;
  /// The same, scaled exactly to whole numbers up to 2^53. Long floats are rounded, with a note,
  /// only if that fails or `fits` says that the problem cannot take the result.
  [[nodiscard]] ScaledAmounts amounts(
      const std::vector<std::size_t>& columns, std::string_view what,
      EmptyCells empty = EmptyCells::refused,
      const std::function<bool(const ScaledAmounts&)>& fits = {}) const;

  /// Asks if the first row is these two numbers, in either order, and could count what follows.
  void ask_about_counts(std::size_t one, std::size_t other) const;

  [[nodiscard]] std::size_t line(std::size_t row) const;
  /// The line of the header, or else of the first row.
  [[nodiscard]] std::size_t top_line() const;
  [[noreturn]] void fail(std::size_t row, std::size_t column, std::string_view cause) const;

 private:
  /// A column's first filled cells, counted.
  struct Contents {
    int numbers = 0;
    int measures = 0;
    int words = 0;
    /// The words that look like amounts.
    int unreadable = 0;
    /// Those, and the measures, even if they are so few that they count as words.
    int amount_like = 0;

    [[nodiscard]] bool mostly_unreadable() const { return 2 * unreadable > words; }
  };

  /// A row whose cell is empty, with itself; or one whose cell stood in an earlier row, with that.
  [[nodiscard]] std::optional<std::pair<std::size_t, std::size_t>> first_unfit_name(
      std::size_t column) const;

  // table_amounts.cpp
  class AmountReader;
  [[nodiscard]] char mark_shown_by(std::size_t column) const;
  void find_decimal_marks();
  [[nodiscard]] char decimal_mark(std::size_t column) const;
  void ask_about_mark(std::size_t row, std::size_t column, const Measure& read) const;
  [[noreturn]] void refuse_cell(std::size_t row, std::size_t column, std::string_view what) const;
  [[nodiscard]] std::optional<std::size_t> column_of_units(std::size_t amounts) const;

  // table_columns.cpp
  [[nodiscard]] Contents contents(std::size_t column) const;
  [[nodiscard]] bool could_name_rows(std::size_t column) const;
  [[nodiscard]] bool counts_up(std::size_t column) const;
  [[nodiscard]] bool numbers_the_rows(std::size_t column) const;
  [[nodiscard]] bool holds_years(std::size_t column) const;
  [[nodiscard]] bool labels_measures(std::size_t column) const;
  [[nodiscard]] bool numbers_could_be_names(std::size_t column) const;
  [[nodiscard]] bool gives_way(std::size_t column, std::size_t next) const;
  [[nodiscard]] bool is_index(std::size_t column) const;
  [[nodiscard]] bool could_hold_amounts(std::size_t column) const;
  [[nodiscard]] std::optional<std::size_t> find_name_column(TableShape shape) const;
  void ask_about_numbered_rows() const;
  void ask_about_labels(std::size_t column, std::string_view what) const;
  void find_value_columns(TableShape shape);

  // table_pairs.cpp
  [[nodiscard]] bool starts_with_numbered_pairs() const;
  [[nodiscard]] std::optional<PairColumns> headed_pairs() const;
  [[nodiscard]] std::optional<PairColumns> find_pairs() const;

  // table_totals.cpp
  [[nodiscard]] std::string_view row_label(std::size_t row) const;
  [[nodiscard]] double value_or_zero(std::size_t row, std::size_t column) const;
  [[nodiscard]] bool adds_up(std::size_t row, std::size_t first, std::size_t end,
                             double tolerance) const;
  [[nodiscard]] bool too_small_for_a_total(std::size_t row) const;
  [[nodiscard]] std::vector<std::size_t> subtotal_rows() const;
  [[nodiscard]] std::vector<std::size_t> enclosing_folders() const;
  [[nodiscard]] bool last_row_looks_like_a_total() const;
  void settle_enclosing_folders();
  void leave_out(const std::vector<std::size_t>& totals);
  void settle_total_rows();
  void settle_total_columns();

  const TextFile& file_;
  Settings options_;
  TableLayout layout_;
  /// The record of each row.
  std::vector<std::uint32_t> rows_;
  std::optional<PairColumns> pairs_;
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

/// Adds `job_column` and `machine_column`.
std::vector<Parameter> with_pair_options(std::vector<Parameter> own);

}  // namespace fairgrid
