// What a user types beside an instance, on the command line or in Python.
#pragma once

#include <map>

#include "algorithms/core/problem.hpp"

namespace fairgrid {

/// The options of the problem's readers. Throws InputError, which points to those of the other
/// `problems` that have a refused option.
Settings reader_settings(const Problem& problem, const std::map<std::string, std::string>& typed,
                         std::span<const Problem> problems);

/// Decimal, or hexadecimal as in the `seed` column.
std::uint64_t parse_seed(std::string_view text);

/// "max_length" gives "--max-length".
std::string option_flag(std::string name);

}  // namespace fairgrid
