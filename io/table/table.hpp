// The one reader of spreadsheets, in three steps: find the cells (table_frame, table_cells), infer
// what they mean or ask (table_layout), and read names and amounts by that layout (here).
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

/// Each is the index of a number.
struct Scaling {
  std::optional<std::size_t> fault;
  std::optional<std::size_t> first_rounded;
  int decimals_kept = 0;
};

/// Scales the numbers exactly to whole ones up to 2^53. Long floats are rounded only if that fails,
/// or `fits` says that the problem cannot take the result.
Scaling make_whole(std::vector<Decimal>& numbers, ScaledAmounts& scaled,
                   const std::function<bool(const ScaledAmounts&)>& fits);

/// Whether the amounts add up to less than 2^53.
bool has_exact_sum(const ScaledAmounts& amounts);

struct RealAmounts {
  std::vector<std::vector<double>> columns;
  AmountUnits units;
};

enum class EmptyCells { refused, allowed };

/// `what` names a cell in a message, as in "a size". Every fault is an InputError with the line.
class Table : public TableLayout {
 public:
  /// The file must outlive the table. `options` are those of with_table_options.
  Table(const TextFile& file, const Settings& options, TableShape shape,
        LongForm long_form = LongForm::refused);

  /// Where a list came from, for the user: "the column 'Budget'" or "a JSON list".
  [[nodiscard]] std::string source_text(std::size_t column) const;

  /// The rows' names, all present and distinct; none if there is no column of names.
  [[nodiscard]] std::vector<std::string> row_names() const {
    return name_column ? names_in(*name_column) : std::vector<std::string>();
  }
  [[nodiscard]] std::vector<std::string> names_in(std::size_t column) const;
  /// These columns' headings, all present and distinct; none if there is no header.
  [[nodiscard]] std::vector<std::string> headings(const std::vector<std::size_t>& columns) const;

  /// These columns' amounts, none negative and all of one kind: seconds, bytes, per cent, or plain
  /// numbers in one currency at most.
  [[nodiscard]] RealAmounts reals(const std::vector<std::size_t>& columns,
                                  std::string_view what) const;
  /// The same as whole numbers, by make_whole, with a note if they are rounded.
  [[nodiscard]] ScaledAmounts amounts(
      const std::vector<std::size_t>& columns, std::string_view what,
      EmptyCells empty = EmptyCells::refused,
      const std::function<bool(const ScaledAmounts&)>& fits = {}) const;

 private:
  class AmountReader;
  void ask_about_mark(std::size_t row, std::size_t column, const Measure& read) const;
  [[noreturn]] void refuse_cell(std::size_t row, std::size_t column, std::string_view what) const;
  [[nodiscard]] std::optional<std::size_t> column_of_units(std::size_t amounts) const;
};

/// A list in a second file. The options that describe the main table's layout apply only if this
/// one leaves a doubt.
Table side_table(const TextFile& file, const Settings& options);

/// A problem's own options, and those that settle a table's ambiguities.
std::vector<Parameter> with_table_options(std::vector<Parameter> own);

/// The option behind only_value_column.
Parameter column_option();

/// Adds `job_column` and `machine_column`.
std::vector<Parameter> with_pair_options(std::vector<Parameter> own);

}  // namespace fairgrid
