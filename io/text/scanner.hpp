#pragma once

#include <cstdint>
#include <string_view>

#include "io/text/text_file.hpp"

namespace fairgrid {

/// Reads the words of a benchmark format. `what` names the expected thing in a message, as in
/// "the number of jobs". Every fault is an InputError with the file and line.
class Scanner {
 public:
  /// From `comment`, if one is given, the rest of a line is skipped.
  explicit Scanner(const TextFile& file, char comment = '\0') : file_(file), comment_(comment) {}

  /// Whether only blanks and comments are left.
  bool at_end();
  /// Whether only blanks and a comment are left on this line.
  bool at_line_end();
  /// The rest of this line; the scanner moves on to the next.
  std::string_view rest_of_line();

  std::string_view word(std::string_view what);
  std::int64_t integer(std::string_view what, std::int64_t lowest, std::int64_t highest);
  /// A finite number.
  double real(std::string_view what);

  /// Fails if the rest of the file is too short for this many words. Call it before allocating
  /// what a header promises.
  void expect_room_for(std::uint64_t words, std::string_view what) const;
  void expect_end();

  [[noreturn]] void fail(std::string_view cause) const;

 private:
  const TextFile& file_;
  char comment_;
  std::size_t position_ = 0;
};

}  // namespace fairgrid
