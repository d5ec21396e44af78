// Which of a table's columns holds the names, and which the numbers.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <unordered_set>

#include "algorithms/core/names.hpp"
#include "io/table/table.hpp"

namespace fairgrid {

std::optional<std::size_t> Table::find_column(const std::vector<std::string_view>& words) const {
  for (std::size_t column = 0; column < columns(); ++column) {
    if (has_word(heading(column), words)) return column;
  }
  return std::nullopt;
}

Table::Contents Table::contents(std::size_t column) const {
  Contents found;
  for (std::size_t row = 0; row < rows() && found.numbers + found.words < 200; ++row) {
    const std::string_view text = cell(row, column);
    if (!text.empty()) ++(is_amount(text) ? found.numbers : found.words);
  }
  return found;
}

std::size_t Table::column_named(const std::string& name) const {
  const std::string wanted = lower_case(trimmed(name));
  std::vector<std::string> valid;
  for (std::size_t column = 0; column < columns(); ++column) {
    if (lower_case(heading(column)) == wanted) return column;
    valid.emplace_back(has_header() ? heading(column) : std::to_string(column + 1));
  }
  for (std::size_t column = 0; column < columns(); ++column) {
    if (std::to_string(column + 1) == wanted) return column;
  }
  file_.fail(top_line(), unknown_name("column", name, valid));
}

bool Table::could_name_rows(std::size_t column) const {
  std::unordered_set<std::string_view> seen{""};
  for (std::size_t row = 0; row < rows(); ++row) {
    if (!seen.insert(cell(row, column)).second) return false;
  }
  return !has_word(heading(column), {"note", "comment", "remark", "date"});
}

std::optional<std::size_t> Table::find_name_column() const {
  if (options_.has("name_column")) {
    if (options_.text("name_column") == "none") return std::nullopt;
    return column_named(options_.text("name_column"));
  }
  if (columns() == 1) return std::nullopt;
  std::optional<std::size_t> words;
  std::optional<std::size_t> numbers;
  for (std::size_t column = 0; column < columns(); ++column) {
    const Contents held = contents(column);
    const std::string_view title = heading(column);
    if (held.words > held.numbers) {
      if (heads_names(title) || has_word(title, {"name"})) return column;
      if (!words && !heads_amounts(title)) words = column;
    } else if (held.numbers > 0 && has_header() && !numbers) {
      if (heads_names(title) || (column == 0 && title.empty())) numbers = column;
    }
  }
  // Beside the jobs' numbers, words are names if they could be, and otherwise remarks.
  return numbers && !(words && could_name_rows(*words)) ? numbers : words;
}

/// With no heading to tell, jobs that are numbered look like one more column of amounts.
void Table::ask_about_numbered_rows() const {
  if (name_column_ || options_.has("name_column") || heads_amounts(heading(0))) return;
  for (std::size_t row = 1; row < rows(); ++row) {
    if (!is_successor(cell(row - 1, 0), cell(row, 0))) return;
  }
  if (rows() < 3) return;
  fail(0, 0,
       "this column counts up, so it could hold names or amounts; say --name-column 1 or "
       "--name-column none");
}

void Table::find_value_columns(TableShape shape) {
  for (std::size_t column = 0; column < columns(); ++column) {
    if (column != name_column_) value_columns_.push_back(column);
  }
  if (shape != TableShape::matrix) return;
  ask_about_numbered_rows();
  settle_total_columns();
  std::erase_if(value_columns_, [&](std::size_t column) {
    const Contents held = contents(column);
    const bool remarks = has_header() && held.numbers == 0 && held.words > 0 &&
                         !heads_amounts(heading(column)) && !is_failed_number(cell(0, column));
    if (!remarks && (!heads_names(heading(column)) || options_.has("name_column"))) return false;
    file_.note(top_line(), fmt::format("the column {} is left out", column_label(column)));
    return true;
  });
}

std::size_t Table::only_value_column(std::string_view what) const {
  if (options_.has("column") && options_.text("column") != "all") {
    return column_named(options_.text("column"));
  }
  if (value_columns_.size() == 1) return value_columns_[0];
  std::vector<std::size_t> candidates = value_columns_;
  std::erase_if(candidates, [&](std::size_t column) {
    const Contents held = contents(column);
    return heads_names(heading(column)) ||
           (held.numbers == 0 && (held.words == 0 || !heads_amounts(heading(column))));
  });
  if (candidates.empty()) file_.fail(line(0), fmt::format("no column holds numbers for {}", what));
  std::vector<std::string> labels;
  for (const std::size_t column : candidates) {
    if (labels.size() < 12) labels.push_back(column_label(column));
  }
  if (candidates.size() > 1) {
    file_.fail(top_line(),
               fmt::format("the columns {} could each hold {}; choose one with --column{}",
                           fmt::join(labels, ", "), what,
                           has_header() || name_column_ ? "" : ", or say --column all"));
  }
  file_.note(top_line(),
             fmt::format("the column {} is taken for {}; see --column", labels[0], what));
  return candidates[0];
}

}  // namespace fairgrid
