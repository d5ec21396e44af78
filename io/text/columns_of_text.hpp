#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace fairgrid {

using TextRows = std::vector<std::vector<std::string>>;

/// Lines up the cells for a terminal. `sides` has an 'l' or an 'r' for each column; the last one
/// holds for any further columns.
std::string aligned(const TextRows& rows, std::string_view sides);

/// In characters rather than bytes.
std::size_t text_width(std::string_view text);

}  // namespace fairgrid
