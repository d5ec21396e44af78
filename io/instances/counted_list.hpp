// A list of sizes after its counts: "m n", "n m" or "n". Those would pass for sizes themselves.
#pragma once

#include <optional>

#include "io/table/table.hpp"
#include "io/text/text_file.hpp"

namespace fairgrid {

struct CountedList {
  std::optional<std::int64_t> machines;
  /// The file with its counts blanked out.
  TextFile sizes;
  /// As in "a list after its counts m and n".
  std::string form;
};

/// Nothing unless one of the first two numbers counts the rest. Asks where that could be chance;
/// the option `header` answers. `machines` is the number that the user gave, or 0 for a problem
/// that has none.
std::optional<CountedList> counted_list(const TextFile& file, const Settings& options,
                                        std::optional<std::int64_t> machines);

/// The sizes after the counts, if there are counts, and else the whole file.
Table table_of_list(const TextFile& file, const Settings& options,
                    const std::optional<CountedList>& list);

}  // namespace fairgrid
