// Which of a table's columns holds the names, and which the amounts.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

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
  for (std::size_t row = 0; row < rows() && found.numbers + found.measures + found.words < 200;
       ++row) {
    const std::string_view text = cell(row, column);
    if (marks_absence(text)) continue;
    if (is_amount(text)) {
      ++found.numbers;
    } else if (is_measure(text)) {
      ++found.measures;
      found.amount_like += text.back() == 'B' && is_digit(text[text.size() - 2]) ? 0 : 1;
    } else {
      ++found.words;
      if (!looks_like_amount(text)) continue;
      ++found.unreadable;
      ++found.amount_like;
    }
  }
  // Class 2B is no amount of data, and a start at 9:00 is no duration.
  const std::string_view title = heading(column);
  const bool labels = heads_names(title) || heads_labels(title);
  if (labels || (found.words - found.unreadable >= found.measures && found.numbers == 0)) {
    found.words += std::exchange(found.measures, 0);
  }
  if (labels) found.unreadable = found.amount_like = 0;
  return found;
}

std::optional<std::size_t> Table::given_column(std::string_view option) const {
  if (!options_.has(option)) return std::nullopt;
  const std::string& name = options_.text(option);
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
  return !first_unfit_name(column) &&
         !has_word(heading(column), {"note", "comment", "remark", "date"});
}

bool Table::counts_up(std::size_t column) const {
  for (std::size_t row = 1; row < rows(); ++row) {
    if (!is_successor(cell(row - 1, column), cell(row, column))) return false;
  }
  return rows() > 1;
}

bool Table::numbers_the_rows(std::size_t column) const {
  return (is_successor("0", cell(0, column)) || is_successor(cell(0, column), "1")) &&
         counts_up(column);
}

bool Table::holds_years(std::size_t column) const {
  for (std::size_t row = 0; row < rows(); ++row) {
    if (!could_be_year(cell(row, column))) return false;
  }
  return rows() > 1;
}

/// Beside amounts with units, bare years or row numbers are no rival.
bool Table::labels_measures(std::size_t column) const {
  if (!heading(column).empty() || !(numbers_the_rows(column) || holds_years(column))) return false;
  for (std::size_t other = 0; other < std::min<std::size_t>(columns(), 4); ++other) {
    if (contents(other).measures > 0) return true;
  }
  return false;
}

bool Table::numbers_could_be_names(std::size_t column) const {
  const bool corner = has_header() && column == 0 && heading(column).empty();
  return corner || heads_names(heading(column)) || (column < 2 && labels_measures(column));
}

/// A column such as "ok" or "passed" gives way to the next, if that tells the rows apart.
bool Table::gives_way(std::size_t column, std::size_t next) const {
  return next == column + 1 && rows() > 1 && cell(0, column) == cell(rows() - 1, column) &&
         contents(next).amount_like == 0 && could_name_rows(next);
}

std::optional<std::size_t> Table::find_name_column(TableShape shape) const {
  if (options_.has("name_column") && options_.text("name_column") == "none") return std::nullopt;
  if (const auto given = given_column("name_column")) return given;
  if (layout_.keys_name_rows) return 0;
  if (columns() == 1) return std::nullopt;
  std::optional<std::size_t> words;
  std::optional<std::size_t> numbers;
  for (std::size_t column = 0; column < columns(); ++column) {
    const Contents held = contents(column);
    const std::string_view title = heading(column);
    if (held.words > held.numbers + held.measures) {
      if (heads_names(title) || has_word(title, {"name"})) return column;
      if (heads_amounts(title) || held.mostly_unreadable()) continue;
      if (!words || (shape == TableShape::list && gives_way(*words, column))) words = column;
    } else if (held.numbers + held.measures > 0 && !numbers) {
      if (numbers_could_be_names(column)) numbers = column;
    }
  }
  // Beside the jobs' numbers, words are names if they could be, and otherwise remarks.
  return numbers && !(words && could_name_rows(*words)) ? numbers : words;
}

/// With no heading to tell, jobs that are numbered look like one more column of amounts.
void Table::ask_about_numbered_rows() const {
  if (name_column_ || options_.has("name_column") || heads_amounts(heading(0))) return;
  const bool years = holds_years(0) && !holds_years(1);
  if (!heads_indices(heading(0)) && !years && (rows() < 3 || !counts_up(0))) return;
  fail(0, 0,
       fmt::format("this column {}, so it could hold names or amounts; say --name-column 1 or "
                   "--name-column none",
                   counts_up(0) ? "counts up" : "looks like labels"));
}

/// Whether a column that does not name the rows only numbers or dates them.
bool Table::is_index(std::size_t column) const {
  const bool before_names = name_column_ && column < *name_column_;
  return heads_indices(heading(column)) ||
         (has_header() && heading(column).empty() && before_names && numbers_the_rows(column));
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
    const bool remarks = has_header() && held.numbers + held.measures == 0 && held.words > 0 &&
                         !held.mostly_unreadable() && !heads_amounts(heading(column)) &&
                         (!is_failed_number(cell(0, column)) || heads_labels(heading(column)));
    const bool numbering =
        !has_header() && column == 0 && name_column_ == 1U && numbers_the_rows(0);
    const bool labels = heads_names(heading(column)) || is_index(column) || numbering;
    if (!remarks && (!labels || options_.has("name_column"))) return false;
    file_.note(top_line(), fmt::format("the column {} is left out", column_label(column)));
    return true;
  });
}

/// A column that we cannot read stays a rival, or another would win by default.
bool Table::could_hold_amounts(std::size_t column) const {
  if (heads_names(heading(column)) || is_index(column)) return false;
  const Contents held = contents(column);
  if (held.numbers > 0) return column > 2 || !labels_measures(column);
  return held.measures > 0 || 4 * held.amount_like > held.words ||
         (held.words > 0 && heads_amounts(heading(column)));
}

/// Being the only column of numbers does not make years or row numbers amounts.
void Table::ask_about_labels(std::size_t column, std::string_view what) const {
  const std::string_view title = heading(column);
  const bool unexplained = name_column_ && !heads_amounts(title) && layout_.form.empty();
  const bool years = unexplained && holds_years(column);
  const bool numbering = unexplained && rows() > 2 && numbers_the_rows(column) &&
                         (column < *name_column_ || columns() > 2);
  if (!years && !numbering && !heads_indices(title)) return;
  file_.fail(top_line(),
             fmt::format("the column {0} seems to {1} the rows, and no other holds amounts; if it "
                         "does hold {2}, say --column {0}",
                         column_label(column), holds_years(column) ? "date" : "number", what));
}

std::size_t Table::only_value_column(std::string_view what) const {
  if (options_.has("column") && options_.text("column") != "all") return *given_column("column");
  if (value_columns_.size() == 1) {
    if (!options_.has("column")) ask_about_labels(value_columns_[0], what);
    return value_columns_[0];
  }
  std::vector<std::size_t> candidates = value_columns_;
  std::erase_if(candidates, [&](std::size_t column) { return !could_hold_amounts(column); });
  if (candidates.empty()) {
    file_.fail(line(0), fmt::format("no column holds numbers for {}; see --column", what));
  }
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
  ask_about_labels(candidates[0], what);
  file_.note(top_line(),
             fmt::format("the column {} is taken for {}; see --column", labels[0], what));
  return candidates[0];
}

}  // namespace fairgrid
