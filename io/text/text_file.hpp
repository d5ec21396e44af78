#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "algorithms/core/forms.hpp"

namespace fairgrid {

inline constexpr std::size_t largest_input_bytes = std::size_t{1} << 30;

/// A byte-order mark decides the encoding, or else `encoding`, a name of iconv's. With neither, it
/// takes UTF-8, UTF-16 and, failing those and with a note, Windows-1252. Throws InputError for a
/// binary file.
TextFile decode_text(std::string name, std::string bytes, const std::string& encoding = "");

bool is_utf8(std::string_view bytes);
/// The bytes of the first letter; 0 if they are not UTF-8. There must be one.
std::size_t utf8_length(std::string_view bytes);

/// Reads a file or a pipe, and undoes its compression; "-" is standard input. It may stop early
/// in what is neither text nor a zip archive.
std::string read_unpacked_bytes(const std::filesystem::path& path,
                                std::size_t largest_bytes = largest_input_bytes);

/// The same, decoded.
TextFile read_text_file(const std::filesystem::path& path,
                        std::size_t largest_bytes = largest_input_bytes);

/// A file's bytes as they are. Throws InputError.
std::string read_file_bytes(const std::filesystem::path& path);

/// Text from a file, shortened and quoted for a message.
std::string excerpt(std::string_view text);

}  // namespace fairgrid
