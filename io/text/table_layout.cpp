#include "io/text/table_layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <map>

#include "io/text/amount.hpp"

namespace fairgrid {
namespace {

constexpr std::size_t most_title_rows = 20;

struct RowKinds {
  std::size_t numbers = 0;
  std::size_t words = 0;
};

/// A spreadsheet's marks for a missing or broken number are faults in the data, never headings.
bool is_failed_number(std::string_view cell) {
  const std::string word = lower_case(cell);
  return word == "nan" || word == "inf" || word == "-inf" || word == "n/a" || word == "#n/a" ||
         (word.starts_with('#') && word.ends_with('!'));
}

RowKinds kinds_in(const Records& records, std::size_t row) {
  RowKinds kinds;
  for (std::size_t column = 0; column < records.width(row); ++column) {
    const std::string_view cell = records.cell(row, column);
    if (!cell.empty()) ++(is_amount(cell) || is_failed_number(cell) ? kinds.numbers : kinds.words);
  }
  return kinds;
}

Delimiter named_delimiter(std::string_view name) {
  using enum Delimiter;
  const std::map<std::string_view, Delimiter> named{{"tab", tab},     {"semicolon", semicolon},
                                                    {"pipe", pipe},   {"comma", comma},
                                                    {"space", space}, {"none", none}};
  return named.at(name);
}

/// In a single column, the comma of "12,5" and the blank of "1 200" look like delimiters.
bool is_one_column(const TextFile& file, const Settings& options, Delimiter delimiter) {
  if (delimiter != Delimiter::comma && delimiter != Delimiter::space) return false;
  const Records lines(file, Delimiter::none, 200);
  const Records split(file, delimiter, 200);
  if (lines.size() != split.size()) return false;
  std::size_t first = 0;
  while (first < lines.size() && !is_amount(lines.cell(first, 0))) ++first;
  if (first == lines.size() || (first > 0 && kinds_in(split, first - 1).words == 0)) return false;
  if (first > 0 && delimiter == Delimiter::comma && split.width(first - 1) > 1) return false;
  bool every_line_splits = true;
  for (std::size_t row = first; row < lines.size(); ++row) {
    if (!is_amount(lines.cell(row, 0))) return false;
    every_line_splits = every_line_splits && kinds_in(split, row).numbers > 1;
  }
  if (!every_line_splits || options.has("decimal")) return true;
  if (first > 0) return split.width(first - 1) == 1;
  if (delimiter == Delimiter::space && lines.size() == 1) return false;
  file.fail(
      lines.line(0),
      fmt::format("{} could be one number or several; say --delimiter none or --delimiter {}",
                  excerpt(lines.cell(0, 0)), delimiter == Delimiter::comma ? "comma" : "space"));
}

Delimiter choose_delimiter(const TextFile& file, const Settings& options, TableShape shape) {
  if (options.has("delimiter")) return named_delimiter(options.text("delimiter"));
  const bool plain_numbers = file.text.find_first_not_of("0123456789. \n") == std::string::npos;
  const Delimiter found = plain_numbers ? Delimiter::space : detect_delimiter(file);
  return shape == TableShape::list && is_one_column(file, options, found) ? Delimiter::none : found;
}

/// Numbers alone, in one row or in rows of unequal length.
bool is_bare_list(const Records& records, Delimiter delimiter) {
  bool ragged = false;
  for (std::size_t row = 0; row < records.size(); ++row) {
    if (kinds_in(records, row).words > 0) return false;
    ragged = ragged || records.width(row) != records.width(0);
  }
  return records.size() == 1 || (ragged && delimiter == Delimiter::space);
}

/// How many cells most of the later rows fill.
std::size_t usual_filled_cells(const Records& records) {
  std::map<std::size_t, std::size_t> rows_filling;
  for (std::size_t row = records.size() / 2; row < records.size(); ++row) {
    const RowKinds kinds = kinds_in(records, row);
    ++rows_filling[kinds.numbers + kinds.words];
    if (row > records.size() / 2 + 200) break;
  }
  return std::max_element(rows_filling.rbegin(), rows_filling.rend(),
                          [](auto one, auto other) { return one.second < other.second; })
      ->first;
}

class TopRows {
 public:
  TopRows(const TextFile& file, const Records& records, TableShape shape)
      : file_(file), records_(records), shape_(shape), usual_(usual_filled_cells(records)) {}

  /// The first row after the titles.
  [[nodiscard]] std::size_t past_titles() const {
    const std::size_t end = std::min(records_.size() - 1, most_title_rows);
    for (std::size_t row = 0; row < end; ++row) {
      if (is_sure_header(row) && !(gap_after(row) && is_sure_header(row + 1))) return row;
      if (!could_be_title(row)) return row;
    }
    return end == most_title_rows ? 0 : end;
  }

  [[nodiscard]] bool is_header(std::size_t row) const {
    if (is_sure_header(row)) return true;
    if (shape_ != TableShape::names) {
      const bool mistyped = usual_ == 1 && records_.cell(row, 0).find_first_of("0123456789") == 0;
      return kinds_in(records_, row).numbers == 0 && records_.filled_width(row) >= usual_ &&
             !mistyped;
    }
    bool numbers_below = kinds_in(records_, row).numbers == 0 && row + 1 < records_.size();
    for (std::size_t later = row + 1; later < records_.size(); ++later) {
      for (std::size_t column = 0; column < records_.width(later); ++column) {
        const std::string_view cell = records_.cell(later, column);
        if (!cell.empty() && cell == records_.cell(row, column)) return false;
      }
      numbers_below = numbers_below && kinds_in(records_, later).numbers > 0;
    }
    if (numbers_below || has_digit(row) || records_.size() == row + 1) return numbers_below;
    file_.fail(records_.line(row), fmt::format("the row of {} could be a header or data; say "
                                               "--header yes or --header no",
                                               excerpt(records_.cell(row, 0))));
  }

 private:
  [[nodiscard]] bool gap_after(std::size_t row) const {
    return records_.line(row + 1) > records_.line(row) + 1;
  }

  [[nodiscard]] bool has_digit(std::size_t row) const {
    return records_.cell(row, 0).find_first_of("0123456789") != std::string_view::npos;
  }

  /// Its first cell is a bare heading of names, or the empty corner above a column of them.
  [[nodiscard]] bool is_sure_header(std::size_t row) const {
    const RowKinds kinds = kinds_in(records_, row);
    if (usual_ < 2 || kinds.numbers + kinds.words + 1 < usual_ || records_.filled_width(row) < 2) {
      return false;
    }
    const std::string_view corner = records_.cell(row, 0);
    if (corner.empty()) {
      return usual_ > 2 && !records_.cell(row, 1).empty() && row + 1 < records_.size() &&
             !records_.cell(row + 1, 0).empty() && !is_amount(records_.cell(row + 1, 0));
    }
    const bool one_word = corner.find_first_of(" -_") == std::string_view::npos;
    return one_word && heads_names(corner) && !has_digit(row) &&
           records_.filled_width(row) <= records_.width(records_.size() - 1);
  }

  /// A row that is unlike the data is a title; one that is like it needs a header to follow, so
  /// that a faulty first row is never dropped in silence.
  [[nodiscard]] bool could_be_title(std::size_t row) const {
    const RowKinds kinds = kinds_in(records_, row);
    const RowKinds next = kinds_in(records_, row + 1);
    const bool header_follows =
        is_sure_header(row + 1) || (next.numbers == 0 && shape_ != TableShape::names);
    if (gap_after(row) && header_follows) return true;
    if (usual_ == 1) return kinds.numbers == 0 && next.numbers == 0 && is_title_like(row);
    if (kinds.numbers + kinds.words == 1) {
      return header_follows || (kinds.numbers == 0 && (records_.width(row) == 1 || gap_after(row)));
    }
    return header_follows && records_.filled_width(row) != records_.filled_width(row + 1) &&
           next.numbers + next.words >= usual_;
  }

  [[nodiscard]] bool is_title_like(std::size_t row) const {
    return records_.cell(row, 0).find(' ') != std::string_view::npos;
  }

  const TextFile& file_;
  const Records& records_;
  TableShape shape_;
  std::size_t usual_;
};

void find_columns(const TextFile& file, TableLayout& layout) {
  const Records& records = layout.records;
  const std::size_t top = layout.header_row.value_or(layout.first_row);
  const std::size_t needed = records.filled_width(top);
  const std::size_t allowed = layout.header_row ? needed : records.width(top);
  std::vector<bool> used(allowed);
  for (std::size_t row = top; row < records.size(); ++row) {
    const std::size_t filled = records.filled_width(row);
    if (records.width(row) < needed || filled > allowed) {
      file.fail(records.line(row), fmt::format("this row has {} cells, but line {} has {}",
                                               filled > allowed ? filled : records.width(row),
                                               records.line(top), needed));
    }
    for (std::size_t column = 0; column < filled; ++column) {
      if (!records.cell(row, column).empty()) used[column] = true;
    }
  }
  for (std::size_t column = 0; column < allowed; ++column) {
    if (used[column]) layout.columns.push_back(column);
  }
}

}  // namespace

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) letter = static_cast<char>(std::tolower(letter & 0xFF));
  return lower;
}

bool has_word(std::string_view heading, const std::vector<std::string_view>& words) {
  std::string spaced = ' ' + lower_case(heading) + ' ';
  std::ranges::replace_if(
      spaced, [](char letter) { return std::ispunct(letter & 0xFF) != 0; }, ' ');
  return std::ranges::any_of(words, [&](std::string_view word) {
    return spaced.find(fmt::format(" {} ", word)) != std::string::npos ||
           spaced.find(fmt::format(" {}s ", word)) != std::string::npos;
  });
}

bool heads_names(std::string_view heading) {
  return heading == "#" || has_word(heading, {"name", "id", "job", "task", "project", "item",
                                              "symbol", "label", "order", "code", "no", "nr"});
}

TableLayout find_layout(const TextFile& file, const Settings& options, TableShape shape) {
  TableLayout layout{.delimiter = choose_delimiter(file, options, shape)};
  Records& records = layout.records = Records(file, layout.delimiter);
  if (records.size() == 0) file.fail(1, "the table is empty");
  if (shape == TableShape::list && is_bare_list(records, layout.delimiter)) records.flatten();

  const TopRows top(file, records, shape);
  layout.first_row = top.past_titles();
  if (options.has("header") ? options.text("header") == "yes" : top.is_header(layout.first_row)) {
    layout.header_row = layout.first_row++;
  }
  if (layout.first_row == records.size()) {
    file.fail(records.line(records.size() - 1), "the table has a header but no rows");
  }
  find_columns(file, layout);
  if (shape != TableShape::list && layout.columns.size() < 2) {
    file.fail(records.line(layout.first_row), "the table needs at least two columns");
  }
  return layout;
}

}  // namespace fairgrid
