#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace fairgrid {

inline constexpr std::size_t largest_input_bytes = std::size_t{1} << 30;

/// A user's file, decoded: UTF-8 with no byte-order mark, and every line ending a '\n'.
struct TextFile {
  std::string name;
  std::string text;
  /// What the readers had to assume, for the user to hear.
  mutable std::vector<std::string> notes;

  /// Adds to the notes as "line 3: assumption", unless it is there or they are many.
  void note(std::size_t line, std::string_view assumption) const;
  /// The notes, each after the file's name.
  [[nodiscard]] std::vector<std::string> named_notes() const;
  /// Throws InputError as "name:line: cause". Line 0 stands for the file as a whole.
  [[noreturn]] void fail(std::size_t line, std::string_view cause) const;
  /// The line, from 1, that holds this byte. Takes linear time, so ask only for a message.
  [[nodiscard]] std::size_t line_at(std::size_t offset) const;
};

/// Takes UTF-8, UTF-16 and, failing those and with a note, Windows-1252. Throws InputError for a
/// binary file.
TextFile decode_text(std::string name, std::string bytes);

/// Reads and decodes a file or a pipe; "-" is standard input.
TextFile read_text_file(const std::filesystem::path& path,
                        std::size_t largest_bytes = largest_input_bytes);

/// Text from a file, shortened and quoted for a message.
std::string excerpt(std::string_view text);

}  // namespace fairgrid
