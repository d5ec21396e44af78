#pragma once

#include "algorithms/core/parameter.hpp"
#include "io/table/table_frame.hpp"

namespace fairgrid {

/// The first delimiter, in the enumeration's order, that splits most of the opening rows.
Delimiter detect_delimiter(const TextFile& file, const Settings& options = {});

/// What separates the cells: as the options or the file say, or as detected, with care for the
/// commas and blanks within numbers.
Delimiter choose_delimiter(const TextFile& file, const Settings& options, TableShape shape);

}  // namespace fairgrid
