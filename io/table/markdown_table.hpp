#pragma once

#include "io/table/table_layout.hpp"

namespace fairgrid {

/// The records and the header of a file that holds one Markdown table, perhaps amid prose.
std::optional<TableLayout> markdown_layout(const TextFile& file, const Settings& options);

}  // namespace fairgrid
