// Tells a table's titles and header from its data. No row is left out in silence: only a header
// in well-known words goes without a note, and a row that may be data is kept or asked about.
#pragma once

#include "io/table/table_frame.hpp"

namespace fairgrid {

/// Sets the frame's `header_row` and `first_row` from its records.
void find_top(const TextFile& file, const Settings& options, TableShape shape, TableFrame& frame);

}  // namespace fairgrid
