#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "algorithms/core/forms.hpp"

namespace fairgrid {

inline constexpr std::size_t largest_input_bytes = std::size_t{1} << 30;

/// Takes UTF-8, UTF-16 and, failing those and with a note, Windows-1252. Throws InputError for a
/// binary file.
TextFile decode_text(std::string name, std::string bytes);

/// Reads and decodes a file or a pipe; "-" is standard input.
TextFile read_text_file(const std::filesystem::path& path,
                        std::size_t largest_bytes = largest_input_bytes);

/// A file's bytes as they are. Throws InputError.
std::string read_file_bytes(const std::filesystem::path& path);

/// Text from a file, shortened and quoted for a message.
std::string excerpt(std::string_view text);

}  // namespace fairgrid
