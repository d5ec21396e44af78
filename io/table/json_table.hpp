#pragma once

#include "io/table/table_frame.hpp"

namespace fairgrid {

/// Joins the items of a JSON list that stands in one cell.
inline constexpr char list_separator = '\x1F';

/// JSON as a table's records: a list of numbers, of rows or of records, or a dictionary of names.
/// A list of rows leaves its header to be found.
TableFrame json_frame(const TextFile& file, TableShape shape);

/// The `form` of such a list.
inline constexpr std::string_view json_rows_form = "a JSON list of rows";

}  // namespace fairgrid
