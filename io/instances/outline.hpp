// The shape of a file of whole numbers, by which a benchmark's form is known.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "io/text/text_file.hpp"

namespace fairgrid {

struct Outline {
  std::array<std::uint64_t, 4> first_numbers{};
  /// How many numbers stand on each of the first lines.
  std::array<std::uint64_t, 3> first_widths{};
};

/// Nothing unless the file begins with three lines of whole numbers.
std::optional<Outline> outline_of(const TextFile& file);

/// Nothing if the file holds anything else.
std::optional<std::uint64_t> count_whole_numbers(const TextFile& file);

}  // namespace fairgrid
