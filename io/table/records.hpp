#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/cell_count.hpp"
#include "io/text/text_file.hpp"

namespace fairgrid {

inline constexpr std::size_t most_table_columns = 1'000'000;
inline constexpr std::size_t longest_cell_bytes = 100'000;

/// `aligned` splits at two or more blanks, so that a name may hold a single one.
enum class Delimiter { tab, semicolon, pipe, comma, aligned, space, none };

constexpr bool is_blank(Delimiter delimiter) {
  return delimiter == Delimiter::aligned || delimiter == Delimiter::space;
}

/// A delimited file's rows of trimmed, unquoted cells. Empty rows, ruled lines and comments are
/// left out.
class Records {
 public:
  Records() = default;
  Records(const TextFile& file, Delimiter delimiter, std::size_t skipped_lines = 0);
  /// The opening rows, for trying a delimiter: it finds no fault and leaves no note.
  static Records sample(const TextFile& file, Delimiter delimiter, std::size_t skipped_lines);

  [[nodiscard]] std::size_t size() const { return rows_.size(); }
  /// How many cells the row has, empty ones too.
  [[nodiscard]] std::size_t width(std::size_t row) const { return rows_[row].width; }
  /// The width up to the row's last filled cell.
  [[nodiscard]] std::size_t filled_width(std::size_t row) const;
  /// Empty past the row's end.
  [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const {
    if (column >= rows_[row].width) return {};
    const std::size_t index = rows_[row].first_cell + column;
    return {text_.data() + cell_ends_[index], cell_ends_[index + 1] - cell_ends_[index]};
  }
  [[nodiscard]] std::size_t line(std::size_t row) const { return rows_[row].line; }

  /// The row must have a filled cell. Fails as the file's line if a limit is passed.
  void add_row(const TextFile& file, const std::vector<std::string>& cells, std::size_t line);
  /// Makes every filled cell a row of its own.
  void flatten();
  /// Puts an empty cell before the row's first.
  void indent(std::size_t row);

 private:
  class Cursor;

  void read_rows(Cursor& cursor, std::size_t most_rows);
  void append(const std::vector<std::string>& cells, std::size_t line);

  struct Row {
    std::uint32_t first_cell;
    std::uint32_t width;
    std::uint32_t line;
  };

  std::string text_;
  std::vector<std::uint32_t> cell_ends_{0};
  std::vector<Row> rows_;
};

}  // namespace fairgrid
