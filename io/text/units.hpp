#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace fairgrid {

/// "90", "500ms", "1.5m", "1h30m", "1h30", "2d" or "01:30:00", in seconds. Throws InputError.
double parse_duration(std::string_view text);

/// "512MiB", "2GB" or "4G" (which is GiB, as in Slurm), in bytes. Throws InputError.
std::int64_t parse_byte_count(std::string_view text);

/// For people: "0.25 s", "3 min 20 s", "2 h 05 min".
std::string duration_text(double seconds);

/// "1,650".
std::string count_text(std::int64_t count);

/// "1 run", "1,650 runs".
std::string count_text(std::int64_t count, std::string_view noun);

/// Sixteen hexadecimal digits.
std::string hex_text(std::uint64_t key);

}  // namespace fairgrid
