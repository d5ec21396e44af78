#include "io/table/records.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text/letters.hpp"

namespace fairgrid {
namespace {

std::string table_limits() {
  return fmt::format("a table may have {} columns and {} cells at most", most_table_columns,
                     most_table_cells);
}

}  // namespace

class Records::Cursor {
 public:
  enum class Purpose { reading, sampling };

  Cursor(const TextFile& file, Delimiter delimiter, std::size_t skipped_lines, Purpose purpose)
      : file_(file), rest_(file.text), delimiter_(delimiter), strict_(purpose == Purpose::reading) {
    if (rest_.starts_with("sep=")) skip_line();  // Excel's hint at the delimiter.
    while (line_ <= skipped_lines && !at_end()) skip_line();
    if (!strict_) rest_ = rest_.substr(0, sample_bytes);
  }

  [[nodiscard]] bool at_end() const { return rest_.empty(); }
  [[nodiscard]] std::size_t line() const { return line_; }

  /// Passes over a comment, a ruled line or a code fence.
  bool skip_remark() {
    if (std::string_view("#`-=+|: ").find(rest_.front()) == std::string_view::npos) return false;
    const std::string_view text = rest_.substr(0, rest_.find('\n'));
    const bool comment = text.starts_with("# ") || text == "#";
    const bool ruled = text.starts_with("```") || (text.find_first_not_of("-=+|: ") == text.npos &&
                                                   text.find("---") != text.npos);
    if (comment && strict_) file_.note(line_, excerpt(text) + " is taken for a comment");
    if (comment || ruled) skip_line();
    return comment || ruled;
  }

  [[noreturn]] void fail(std::size_t line, std::string_view cause) const {
    file_.fail(line, cause);
  }

  /// Appends the next cell, and says whether the row has another.
  bool read_cell(std::string& out) {
    skip_padding();
    if (rest_.starts_with("=\"")) rest_.remove_prefix(1);
    if (rest_.starts_with('"')) read_quoted(out);
    std::size_t length = 0;
    while (length <= longest_cell_bytes && !ends_cell(length)) ++length;
    check_length(length);
    out += trimmed(rest_.substr(0, length));
    rest_.remove_prefix(length);
    if (is_blank(delimiter_)) skip_padding();
    if (rest_.empty()) return false;
    if (length > longest_cell_bytes) return true;
    const bool row_ends = rest_.front() == '\n';
    if (row_ends || !is_blank(delimiter_)) rest_.remove_prefix(1);
    if (row_ends) ++line_;
    return !row_ends;
  }

 private:
  static constexpr std::size_t sample_bytes = 1 << 18;

  void skip_line() {
    rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size() - 1) + 1);
    ++line_;
  }

  void check_length(std::size_t length) const {
    if (length <= longest_cell_bytes || !strict_) return;
    fail(line_, fmt::format("a cell is longer than the limit of {} bytes", longest_cell_bytes));
  }

  [[nodiscard]] bool ends_cell(std::size_t at) const {
    if (at >= rest_.size() || rest_[at] == '\n') return true;
    if (delimiter_ == Delimiter::none) return false;
    if (!is_blank(delimiter_)) return rest_[at] == "\t;|,"[static_cast<int>(delimiter_)];
    if (delimiter_ == Delimiter::space) return rest_[at] == ' ' || rest_[at] == '\t';
    return rest_[at] == '\t' || rest_.substr(at).starts_with("  ");
  }

  void skip_padding() {
    const std::size_t padding = rest_.find_first_not_of(delimiter_ == Delimiter::tab ? " " : " \t");
    rest_.remove_prefix(std::min(padding, rest_.size()));
  }

  void read_quoted(std::string& out) {
    std::size_t close = rest_.find('"', 1);
    while (close != rest_.npos && rest_.substr(close + 1).starts_with('"')) {
      close = rest_.find('"', close + 2);
    }
    const std::string_view quoted = rest_.substr(1, close - 1);
    const auto line_ends = std::ranges::count(quoted, '\n');
    // Two stray marks would swallow the rows between them.
    if (close == rest_.npos || (line_ends > 0 && !ends_cell(close + 1))) {
      if (strict_) fail(line_, "a quotation mark is never closed");
      return;
    }
    check_length(quoted.size());
    if (line_ends > 0 && strict_) {
      file_.note(line_, fmt::format("the quoted cell {} runs on to line {}", excerpt(quoted),
                                    line_ + line_ends));
    }
    const std::string_view text = trimmed(quoted);
    for (std::size_t at = 0; at < text.size(); at += text[at] == '"' ? 2 : 1) {
      out += text[at] == '\n' ? ' ' : text[at];
    }
    line_ += line_ends;
    rest_.remove_prefix(close + 1);
  }

  const TextFile& file_;
  std::string_view rest_;
  Delimiter delimiter_;
  bool strict_;
  std::size_t line_ = 1;
};

Records::Records(const TextFile& file, Delimiter delimiter, std::size_t skipped_lines) {
  Cursor cursor(file, delimiter, skipped_lines, Cursor::Purpose::reading);
  text_.reserve(file.text.size());
  read_rows(cursor, SIZE_MAX);
}

Records Records::sample(const TextFile& file, Delimiter delimiter, std::size_t skipped_lines) {
  Cursor cursor(file, delimiter, skipped_lines, Cursor::Purpose::sampling);
  Records records;
  records.read_rows(cursor, 200);
  return records;
}

void Records::read_rows(Cursor& cursor, std::size_t most_rows) {
  while (!cursor.at_end() && rows_.size() < most_rows) {
    if (cursor.skip_remark()) continue;
    Row row{static_cast<std::uint32_t>(cell_ends_.size() - 1), 0,
            static_cast<std::uint32_t>(cursor.line())};
    for (bool more = true; more; ++row.width) {
      more = cursor.read_cell(text_);
      cell_ends_.push_back(text_.size());
      if (row.width == most_table_columns || cell_ends_.size() - 1 > most_table_cells) {
        cursor.fail(row.line, table_limits());
      }
    }
    if (cell_ends_[row.first_cell] == text_.size()) {
      cell_ends_.resize(row.first_cell + 1);
    } else {
      rows_.push_back(row);
    }
  }
}

void Records::append(const std::vector<std::string>& cells, std::size_t line) {
  rows_.push_back({static_cast<std::uint32_t>(cell_ends_.size() - 1),
                   static_cast<std::uint32_t>(cells.size()), static_cast<std::uint32_t>(line)});
  for (const std::string& cell : cells) cell_ends_.push_back((text_ += cell).size());
}

void Records::add_row(const TextFile& file, const std::vector<std::string>& cells,
                      std::size_t line) {
  append(cells, line);
  if (cells.size() > most_table_columns || cell_ends_.size() - 1 > most_table_cells ||
      text_.size() > largest_input_bytes) {
    file.fail(line, table_limits());
  }
}

std::size_t Records::filled_width(std::size_t row) const {
  std::size_t filled = width(row);
  while (cell(row, filled - 1).empty()) --filled;
  return filled;
}

void Records::flatten() {
  std::vector<Row> cells;
  for (const Row& row : rows_) {
    for (std::uint32_t index = row.first_cell; index < row.first_cell + row.width; ++index) {
      if (cell_ends_[index] < cell_ends_[index + 1]) cells.push_back({index, 1, row.line});
    }
  }
  rows_ = std::move(cells);
}

void Records::indent(std::size_t row) {
  std::vector<std::string> cells(1);
  for (std::size_t column = 0; column < width(row); ++column) cells.emplace_back(cell(row, column));
  append(cells, line(row));
  rows_[row] = rows_.back();
  rows_.pop_back();
}

}  // namespace fairgrid
