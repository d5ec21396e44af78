#pragma once

#include "io/table/table_frame.hpp"

namespace fairgrid {

/// The records and the header of a file that holds one Markdown table, perhaps amid prose.
std::optional<TableFrame> markdown_frame(const TextFile& file, const Settings& options);

}  // namespace fairgrid
