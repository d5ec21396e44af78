// Finds the data within a spreadsheet: its delimiter, titles, header and columns.
#pragma once

#include <optional>

#include "algorithms/core/errors.hpp"
#include "algorithms/core/parameter.hpp"
#include "io/table/records.hpp"
#include "io/table/table_words.hpp"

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

struct TableFrame {
  Records records;
  Delimiter delimiter = Delimiter::none;
  std::optional<std::size_t> header_row;
  std::size_t first_row = 0;
  /// The columns that hold anything.
  std::vector<std::size_t> columns;
  /// What the file is, unless it is delimited text, as in "a JSON list".
  std::string_view form;
  /// The first column holds a dictionary's keys.
  bool keys_name_rows = false;
};

TableFrame find_frame(const TextFile& file, const Settings& options, TableShape shape);

/// The file could mean two things. The message names the place, and the option that settles it.
struct Question : InputError {
  using InputError::InputError;
};
[[noreturn]] void ask_about(const TextFile& file, std::size_t line, std::string_view question);

/// How many lines the options say to pass over.
std::size_t skipped_lines(const Settings& options);

}  // namespace fairgrid
