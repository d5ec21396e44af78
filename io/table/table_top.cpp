#include "io/table/table_top.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "io/table/measure.hpp"

namespace fairgrid {
namespace {

constexpr std::size_t most_title_rows = 20;

class TopRows {
 public:
  TopRows(const TextFile& file, const Settings& options, const TableFrame& frame, TableShape shape)
      : file_(file),
        options_(options),
        records_(frame.records),
        delimiter_(frame.delimiter),
        shape_(shape) {
    study_later_rows();
  }

  [[nodiscard]] std::size_t count_titles() const {
    std::size_t row = 0;
    while (row + 1 < records_.size() && row < most_title_rows && is_title(row)) ++row;
    return row;
  }

  [[nodiscard]] bool is_header(std::size_t row) const {
    if (is_known_header(row)) return true;
    if (numbers_columns(row)) return true;
    if (marks_) return is_header_of_marks(row);
    if (shape_ == TableShape::names) return is_header_of_names(row);
    if (!holds_data(row)) return could_be_header(row);
    // Numbers may be headings too, as in "job,1,2,3" and "Project,2027".
    const std::string_view corner = records_.cell(row, 0);
    if (row + 1 == records_.size() || usual_cells_ == 1) return false;
    if (corner == "0" && shape_ == TableShape::matrix && counts_from(row, 0) &&
        !counts_from(row + 1, 0)) {
      ask_about_header(row);
    }
    if (is_quantity(corner)) return false;
    const bool above_names = corner.empty() && !numeric_[0] && !records_.cell(row + 1, 0).empty();
    const bool numbered = counts_up(row) && !counts_up(row + 1);
    if (heads_names(corner) || above_names) {
      if (numbered || !is_amount(last_cell(row)) || is_year(last_cell(row))) return true;
      if (above_names) return usual_cells_ > 2;
      ask_about_header(row);
    }
    if ((numbered && shape_ == TableShape::matrix && usual_cells_ > 3) || has_lone_years(row)) {
      ask_about_header(row);
    }
    return false;
  }

  /// No numbers, and well-known headings that could hardly be data.
  [[nodiscard]] bool is_known_header(std::size_t row) const {
    if (!could_be_header(row)) return false;
    if (has_given_heading(row)) return true;
    const std::size_t names = count_cells(row, heads_names);
    if (shape_ == TableShape::names) return names >= 2;
    return names + count_cells(row, heads_amounts) > 0 && !is_sentence(row);
  }

  [[nodiscard]] std::string shown(std::size_t row) const {
    std::string text(records_.cell(row, 0));
    for (std::size_t column = 1; column < std::min<std::size_t>(records_.filled_width(row), 9);) {
      text += is_blank(delimiter_) ? " " : ", ";
      text += records_.cell(row, column++);
    }
    return excerpt(text);
  }

 private:
  /// The later rows show what data looks like: how many cells it fills, and which with numbers.
  void study_later_rows() {
    const std::size_t first = records_.size() / 2;
    std::map<std::size_t, std::size_t, std::greater<>> rows_filling;
    marks_ = shape_ == TableShape::names;
    for (std::size_t row = first; row < std::min(records_.size(), first + 200); ++row) {
      ++rows_filling[filled(row)];
      numeric_.resize(std::max(numeric_.size(), records_.width(row)));
      for (std::size_t column = 0; column < records_.width(row); ++column) {
        if (is_quantity(records_.cell(row, column))) numeric_[column] = true;
      }
      marks_ = marks_ && holds_only_marks(row);
    }
    const auto rows = [](const auto& entry) { return entry.second; };
    usual_cells_ = std::ranges::max_element(rows_filling, {}, rows)->first;
  }

  template <class Predicate>
  [[nodiscard]] std::size_t count_cells(std::size_t row, Predicate wanted) const {
    std::size_t count = 0;
    for (std::size_t column = 0; column < records_.width(row); ++column) {
      count += wanted(records_.cell(row, column)) ? 1 : 0;
    }
    return count;
  }

  [[nodiscard]] std::size_t filled(std::size_t row) const {
    return count_cells(row, [](std::string_view cell) { return !cell.empty(); });
  }

  [[nodiscard]] std::string_view last_cell(std::size_t row) const {
    return records_.cell(row, records_.filled_width(row) - 1);
  }

  /// An empty line follows, in a file that is not double-spaced.
  [[nodiscard]] bool gap_after(std::size_t row) const {
    const auto gap = [&](std::size_t at) { return records_.line(at + 1) > records_.line(at) + 1; };
    return gap(row) && (row + 2 == records_.size() || !gap(records_.size() - 2));
  }

  /// Whether the cells from this one on are consecutive numbers.
  [[nodiscard]] bool counts_from(std::size_t row, std::size_t first) const {
    for (std::size_t column = first + 1; column < records_.filled_width(row); ++column) {
      if (!is_successor(records_.cell(row, column - 1), records_.cell(row, column))) return false;
    }
    return true;
  }

  [[nodiscard]] bool counts_up(std::size_t row) const {
    return records_.filled_width(row) > 2 && counts_from(row, 1);
  }

  /// A data frame with no names: an empty corner, and numbers from 0 or 1 along both edges.
  [[nodiscard]] bool numbers_columns(std::size_t row) const {
    if (row + 2 >= records_.size() || !records_.cell(row, 0).empty() || !counts_from(row, 1)) {
      return false;
    }
    const auto first = plain_count(records_.cell(row, 1));
    return first && *first <= (counts_up(row) ? 1 : 0) &&
           is_successor(records_.cell(row + 1, 0), records_.cell(row + 2, 0));
  }

  /// "Team,2027", above amounts of quite another size.
  [[nodiscard]] bool has_lone_years(std::size_t row) const {
    const auto is_recent = [](std::string_view cell) {
      return is_year(cell) && could_be_year(cell);
    };
    if (options_.has("skip_lines") || count_cells(row, is_recent) != count_cells(row, is_amount) ||
        count_cells(row, is_recent) == 0) {
      return false;
    }
    const auto is_near = [](std::string_view cell) {
      const double number = parse_amount(cell, '.').value_or(Decimal{}).to_double();
      return number > 1000 && number < 4000;
    };
    for (std::size_t later = row + 1; later < std::min(records_.size(), row + 200); ++later) {
      if (count_cells(later, is_near) > 0) return false;
    }
    return true;
  }

  [[nodiscard]] bool has_given_heading(std::size_t row) const {
    return std::ranges::any_of(options_, [&](const Settings::Entry& option) {
      if (!option.first.ends_with("column")) return false;
      const std::string name = lower_case(to_text(option.second));
      return name != "none" && name != "all" && !plain_count(name) &&
             count_cells(row, [&](std::string_view cell) { return lower_case(cell) == name; }) > 0;
    });
  }

  [[nodiscard]] bool holds_only_marks(std::size_t row) const {
    for (std::size_t column = 1; column < records_.width(row); ++column) {
      if (!mark_in(records_.cell(row, column))) return false;
    }
    return records_.width(row) > 2;
  }

  [[nodiscard]] bool is_header_of_marks(std::size_t row) const {
    const std::string_view corner = records_.cell(row, 0);
    return !holds_only_marks(row) || corner.empty() || heads_names(corner);
  }

  /// Whether it has a number, sound or not, in a column of numbers.
  [[nodiscard]] bool holds_data(std::size_t row) const {
    for (std::size_t column = 0; column < std::min(numeric_.size(), records_.width(row));
         ++column) {
      const std::string_view cell = records_.cell(row, column);
      if (numeric_[column] && (is_quantity(cell) || is_failed_number(cell))) return true;
    }
    return false;
  }

  /// Blanks split a title into more words than there are columns.
  [[nodiscard]] bool is_sentence(std::size_t row) const {
    return delimiter_ == Delimiter::space && filled(row) > numeric_.size();
  }

  [[nodiscard]] bool could_be_header(std::size_t row) const {
    return !holds_data(row) && filled(row) >= std::min<std::size_t>(usual_cells_, 2) -
                                                  (records_.cell(row, 0).empty() ? 1 : 0);
  }

  [[nodiscard]] bool looks_like_data(std::size_t row) const {
    return shape_ == TableShape::names ? filled(row) >= usual_cells_ : holds_data(row);
  }

  /// Whether a known header comes later, with no run of data directly above it.
  [[nodiscard]] bool precedes_known_header(std::size_t row) const {
    std::size_t data_rows = 0;
    for (; row + 2 < records_.size() && row < most_title_rows; ++row) {
      data_rows += looks_like_data(row) ? 1 : 0;
      if (is_known_header(row + 1)) return data_rows <= 1 || gap_after(row);
    }
    return false;
  }

  [[nodiscard]] bool is_title(std::size_t row) const {
    if (marks_) return filled(row) == 1 && !holds_only_marks(row + 1);
    if (numbers_columns(row)) return false;
    const bool header_follows = shape_ != TableShape::names && could_be_header(row + 1) &&
                                row + 2 < records_.size() && !is_sentence(row + 1);
    if (is_known_header(row)) {
      return is_known_header(row + 1) || (header_follows && filled(row + 1) > filled(row) &&
                                          records_.width(row + 1) > records_.width(row));
    }
    if (precedes_known_header(row) || (header_follows && gap_after(row))) return true;
    if (usual_cells_ == 1) return header_follows && !holds_data(row) && is_phrase(row);
    if (filled(row) == 1) return header_follows || gap_after(row) || is_lone_text(row);
    if (!holds_data(row) && is_sentence(row)) return shape_ != TableShape::names || gap_after(row);
    if (header_follows) return filled(row) != filled(row + 1) && filled(row + 1) >= usual_cells_;
    return is_dated_title(row);
  }

  [[nodiscard]] bool is_phrase(std::size_t row) const {
    return filled(row) > 1 || last_cell(row).find(' ') != std::string_view::npos;
  }

  /// Text with no delimiter, unless it is a row that was typed with another one.
  [[nodiscard]] bool is_lone_text(std::size_t row) const {
    const std::string_view text = last_cell(row);
    const std::string_view end = trimmed(text.substr(text.find_last_of(",;\t") + 1));
    return records_.width(row) == 1 && (!is_quantity(end) || (end != text && is_year(end)));
  }

  /// Between blanks, "Budget 2027" has the very form of a row.
  [[nodiscard]] bool is_dated_title(std::size_t row) const {
    if (delimiter_ != Delimiter::space || is_quantity(records_.cell(row, 0)) ||
        count_cells(row, is_year) == 0 || count_cells(row + 1, is_year) > 0) {
      return false;
    }
    if (gap_after(row) || filled(row) != usual_cells_) return true;
    ask_about(file_, records_.line(row),
              fmt::format("{} could be a title or data; say --skip-lines {} or --skip-lines {}",
                          shown(row), records_.line(row), records_.line(row) - 1));
  }

  /// Among names, a heading is one that never recurs, and lacks the digits of those below it.
  [[nodiscard]] bool is_header_of_names(std::size_t row) const {
    if (row + 1 == records_.size() || filled(row) < 2 || holds_data(row)) return false;
    std::vector<std::size_t> numbered(records_.width(row));
    for (std::size_t later = row + 1; later < records_.size(); ++later) {
      for (std::size_t column = 0; column < std::min(numbered.size(), records_.width(later));
           ++column) {
        const std::string_view cell = records_.cell(later, column);
        if (!cell.empty() && cell == records_.cell(row, column)) return false;
        numbered[column] += has_digit(cell) ? 1 : 0;
      }
    }
    if (count_cells(row, has_digit) > 0) return false;
    const bool unlike_the_rest = std::ranges::count(numbered, records_.size() - row - 1) > 0;
    if (unlike_the_rest || count_cells(row, heads_names) > 0) return true;
    ask_about_header(row);
  }

  [[noreturn]] void ask_about_header(std::size_t row) const {
    ask_about(file_, records_.line(row),
              shown(row) + " could be a header or data; say --header yes or --header no");
  }

  const TextFile& file_;
  const Settings& options_;
  const Records& records_;
  Delimiter delimiter_;
  TableShape shape_;
  std::size_t usual_cells_ = 0;
  std::vector<bool> numeric_;
  /// It is a matrix of ticks, or of 0 and 1.
  bool marks_ = false;
};

}  // namespace

void find_top(const TextFile& file, const Settings& options, TableShape shape, TableFrame& frame) {
  const TopRows top(file, options, frame, shape);
  const Records& records = frame.records;
  const std::size_t titles = options.has("skip_lines") ? 0 : top.count_titles();
  for (std::size_t row = 0; row < titles; ++row) {
    file.note(records.line(row), top.shown(row) + " is taken for a title; see --skip-lines");
  }
  frame.first_row = titles;
  if (options.has("header") ? options.text("header") == "no" : !top.is_header(titles)) return;
  frame.header_row = frame.first_row++;
  if (!options.has("header") && !top.is_known_header(titles)) {
    file.note(records.line(titles), top.shown(titles) + " is taken for the header; see --header");
  }
}

}  // namespace fairgrid
