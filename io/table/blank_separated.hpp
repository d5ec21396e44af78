#pragma once

#include "io/table/records.hpp"

namespace fairgrid {

/// Undoes splits at blanks. In each row with a number, the words become one cell, a number keeps
/// its unit, and a currency is dropped unless there are several.
Records with_words_joined(const TextFile& file, const Records& records);

}  // namespace fairgrid
