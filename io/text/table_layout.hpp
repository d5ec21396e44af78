// Finds the data within a spreadsheet: its delimiter, titles, header and columns.
#pragma once

#include <optional>

#include "algorithms/core/parameter.hpp"
#include "io/text/records.hpp"

namespace fairgrid {

/// What a problem expects of its table.
enum class TableShape {
  /// A number for each row, perhaps with names; or a bare list of numbers.
  list,
  /// Two or more columns, with numbers among them.
  matrix,
  /// Two or more columns of names.
  names,
};

struct TableLayout {
  Records records;
  Delimiter delimiter = Delimiter::none;
  std::optional<std::size_t> header_row;
  std::size_t first_row = 0;
  /// The columns that hold anything.
  std::vector<std::size_t> columns;
};

TableLayout find_layout(const TextFile& file, const Settings& options, TableShape shape);

/// Whether a heading marks a column of names, as "Project" or "job id" does.
bool heads_names(std::string_view heading);

/// Whether the heading holds one of the words, in any letter case, or its plural.
bool has_word(std::string_view heading, const std::vector<std::string_view>& words);

std::string lower_case(std::string_view text);

}  // namespace fairgrid
