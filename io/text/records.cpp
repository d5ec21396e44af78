#include "io/text/records.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/text/amount.hpp"

namespace fairgrid {
namespace {

class CellCursor {
 public:
  CellCursor(const TextFile& file, Delimiter delimiter)
      : file_(file), rest_(file.text), delimiter_(delimiter) {}

  [[nodiscard]] bool at_end() const { return rest_.empty(); }
  [[nodiscard]] std::size_t line() const { return line_; }

  /// Passes over a comment, or the "sep=" line that Excel reads.
  bool skip_remark() {
    if (!rest_.starts_with("# ") && !rest_.starts_with("#\n") && !rest_.starts_with("sep=")) {
      return false;
    }
    rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size() - 1) + 1);
    ++line_;
    return true;
  }

  /// Appends the next cell, and says whether the row has another.
  bool read_cell(std::string& out) {
    skip_padding();
    if (rest_.starts_with("=\"")) rest_.remove_prefix(1);
    if (rest_.starts_with('"')) read_quoted(out);
    std::size_t length = 0;
    while (length < rest_.size() && rest_[length] != '\n' && !splits_at(length)) ++length;
    out += trimmed(rest_.substr(0, length));
    rest_.remove_prefix(length);
    if (by_blanks()) skip_padding();
    if (rest_.empty()) return false;
    const bool row_ends = rest_.front() == '\n';
    if (row_ends || !by_blanks()) rest_.remove_prefix(1);
    if (row_ends) ++line_;
    return !row_ends;
  }

 private:
  [[nodiscard]] bool by_blanks() const {
    return delimiter_ == Delimiter::aligned || delimiter_ == Delimiter::space;
  }

  [[nodiscard]] bool splits_at(std::size_t at) const {
    if (delimiter_ == Delimiter::none) return false;
    if (!by_blanks()) return rest_[at] == "\t;|,"[static_cast<int>(delimiter_)];
    if (delimiter_ == Delimiter::space) return rest_[at] == ' ' || rest_[at] == '\t';
    return rest_[at] == '\t' || rest_.substr(at).starts_with("  ");
  }

  void skip_padding() {
    const std::size_t padding = rest_.find_first_not_of(delimiter_ == Delimiter::tab ? " " : " \t");
    rest_.remove_prefix(std::min(padding, rest_.size()));
  }

  void read_quoted(std::string& out) {
    std::string quoted;
    do {
      const std::size_t close = rest_.find('"', 1);
      if (close == std::string_view::npos) file_.fail(line_, "a quotation mark is never closed");
      quoted += rest_.substr(1, close);
      rest_.remove_prefix(close + 1);
    } while (rest_.starts_with('"'));
    quoted.pop_back();
    line_ += std::ranges::count(quoted, '\n');
    std::ranges::replace(quoted, '\n', ' ');
    out += trimmed(quoted);
  }

  const TextFile& file_;
  std::string_view rest_;
  Delimiter delimiter_;
  std::size_t line_ = 1;
};

/// Numbers that are padded to one width may stand a single blank apart.
bool holds_two_numbers(std::string_view cell) {
  const std::size_t blank = cell.find(' ');
  return blank != std::string_view::npos && is_amount(cell.substr(0, blank)) &&
         is_amount(cell.substr(cell.rfind(' ') + 1));
}

bool is_aligned(const Records& sample) {
  for (std::size_t row = sample.size() / 2; row < sample.size(); ++row) {
    if (sample.width(row) != sample.width(sample.size() - 1)) return false;
    for (std::size_t column = 0; column < sample.width(row); ++column) {
      if (holds_two_numbers(sample.cell(row, column))) return false;
    }
  }
  return true;
}

/// Titles stand at the top and a faulty row may stand anywhere, so either most of the later rows
/// or most of all rows will do.
bool splits_most_rows(const Records& sample) {
  const auto most_from = [&](std::size_t first) {
    std::size_t split = 0;
    for (std::size_t row = first; row < sample.size(); ++row)
      split += sample.width(row) > 1 ? 1 : 0;
    return 2 * split > sample.size() - first;
  };
  return most_from(0) || most_from(sample.size() / 2);
}

}  // namespace

Records::Records(const TextFile& file, Delimiter delimiter, std::size_t most_rows) {
  CellCursor cursor(file, delimiter);
  while (!cursor.at_end() && rows_.size() < most_rows) {
    if (cursor.skip_remark()) continue;
    Row row{static_cast<std::uint32_t>(cell_ends_.size() - 1), 0,
            static_cast<std::uint32_t>(cursor.line())};
    for (bool more = true; more; ++row.width) {
      more = cursor.read_cell(text_);
      cell_ends_.push_back(text_.size());
      if (row.width == most_table_columns || cell_ends_.size() > most_table_cells) {
        file.fail(row.line, fmt::format("a table may have {} columns and {} cells at most",
                                        most_table_columns, most_table_cells));
      }
    }
    if (cell_ends_[row.first_cell] == text_.size()) {
      cell_ends_.resize(row.first_cell + 1);
    } else {
      rows_.push_back(row);
    }
  }
}

std::string_view Records::cell(std::size_t row, std::size_t column) const {
  if (column >= rows_[row].width) return {};
  const std::size_t index = rows_[row].first_cell + column;
  return std::string_view(text_).substr(cell_ends_[index],
                                        cell_ends_[index + 1] - cell_ends_[index]);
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

Delimiter detect_delimiter(const TextFile& file) {
  using enum Delimiter;
  for (const Delimiter delimiter : {tab, semicolon, pipe, comma, aligned, space}) {
    const Records sample(file, delimiter, 200);
    if (splits_most_rows(sample) && (delimiter != aligned || is_aligned(sample))) return delimiter;
  }
  return none;
}

}  // namespace fairgrid
