// Which of a table's columns holds the names, and which the amounts.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "algorithms/core/names.hpp"
#include "io/table/measure.hpp"
#include "io/table/table_layout.hpp"

namespace fairgrid {
namespace {

bool could_name_rows(const TableLayout& table, std::size_t column) {
  return !table.first_unfit_name(column) &&
         !has_word(table.heading(column), {"note", "comment", "remark", "date"});
}

bool counts_up(const TableLayout& table, std::size_t column) {
  for (std::size_t row = 1; row < table.rows(); ++row) {
    if (!is_successor(table.cell(row - 1, column), table.cell(row, column))) return false;
  }
  return table.rows() > 1;
}

bool numbers_the_rows(const TableLayout& table, std::size_t column) {
  return (is_successor("0", table.cell(0, column)) || is_successor(table.cell(0, column), "1")) &&
         counts_up(table, column);
}

bool holds_years(const TableLayout& table, std::size_t column) {
  for (std::size_t row = 0; row < table.rows(); ++row) {
    if (!could_be_year(table.cell(row, column))) return false;
  }
  return table.rows() > 1;
}

/// Beside amounts with units, bare years or row numbers are no rival.
bool labels_measures(const TableLayout& table, std::size_t column) {
  if (!table.heading(column).empty() ||
      !(numbers_the_rows(table, column) || holds_years(table, column)))
    return false;
  for (std::size_t other = 0; other < std::min<std::size_t>(table.columns(), 4); ++other) {
    if (table.contents(other).measures > 0) return true;
  }
  return false;
}

bool numbers_could_be_names(const TableLayout& table, std::size_t column) {
  const bool corner = table.has_header() && column == 0 && table.heading(column).empty();
  return corner || heads_names(table.heading(column)) ||
         (column < 2 && labels_measures(table, column));
}

/// A column such as "ok" or "passed" gives way to the next, if that tells the rows apart.
bool gives_way(const TableLayout& table, std::size_t column, std::size_t next) {
  return next == column + 1 && table.rows() > 1 &&
         table.cell(0, column) == table.cell(table.rows() - 1, column) &&
         table.contents(next).amount_like == 0 && could_name_rows(table, next);
}

/// With no heading to tell, jobs that are numbered look like one more column of amounts.
void ask_about_numbered_rows(const TableLayout& table) {
  if (table.name_column || table.options().has("name_column") || heads_amounts(table.heading(0)))
    return;
  const bool years = holds_years(table, 0) && !holds_years(table, 1);
  if (!heads_indices(table.heading(0)) && !years && (table.rows() < 3 || !counts_up(table, 0)))
    return;
  table.ask(0, 0,
            fmt::format("this column {}, so it could hold names or amounts; say --name-column 1 or "
                        "--name-column none",
                        counts_up(table, 0) ? "counts up" : "looks like labels"));
}

/// Whether a column that does not name the rows only numbers or dates them.
bool is_index(const TableLayout& table, std::size_t column) {
  const bool before_names = table.name_column && column < *table.name_column;
  return heads_indices(table.heading(column)) ||
         (table.has_header() && table.heading(column).empty() && before_names &&
          numbers_the_rows(table, column));
}

/// A column that we cannot read stays a rival, or another would win by default.
bool could_hold_amounts(const TableLayout& table, std::size_t column) {
  if (heads_names(table.heading(column)) || is_index(table, column)) return false;
  const ColumnContents held = table.contents(column);
  if (held.numbers > 0) return column > 2 || !labels_measures(table, column);
  return held.measures > 0 || 4 * held.amount_like > held.words ||
         (held.words > 0 && heads_amounts(table.heading(column)));
}

/// Being the only column of numbers does not make years or row numbers amounts.
void ask_about_labels(const TableLayout& table, std::size_t column, std::string_view what) {
  const std::string_view title = table.heading(column);
  const bool unexplained = table.name_column && !heads_amounts(title) && table.frame().form.empty();
  const bool years = unexplained && holds_years(table, column);
  const bool numbering = unexplained && table.rows() > 2 && numbers_the_rows(table, column) &&
                         (column < *table.name_column || table.columns() > 2);
  if (!years && !numbering && !heads_indices(title)) return;
  ask_about(table.file(), table.top_line(),
            fmt::format("the column {0} seems to {1} the rows, and no other holds amounts; if it "
                        "does hold {2}, say --column {0}",
                        table.column_label(column), holds_years(table, column) ? "date" : "number",
                        what));
}

}  // namespace

std::optional<std::size_t> find_name_column(const TableLayout& table, TableShape shape) {
  if (table.options().has("name_column") && table.options().text("name_column") == "none")
    return std::nullopt;
  if (const auto given = table.given_column("name_column")) return given;
  if (table.frame().keys_name_rows) return 0;
  if (table.columns() == 1) return std::nullopt;
  std::optional<std::size_t> words;
  std::optional<std::size_t> numbers;
  for (std::size_t column = 0; column < table.columns(); ++column) {
    const ColumnContents held = table.contents(column);
    const std::string_view title = table.heading(column);
    if (held.words > held.numbers + held.measures) {
      if (heads_names(title) || has_word(title, {"name"})) return column;
      if (heads_amounts(title) || held.mostly_unreadable()) continue;
      if (!words || (shape == TableShape::list && gives_way(table, *words, column))) words = column;
    } else if (held.numbers + held.measures > 0 && !numbers) {
      if (numbers_could_be_names(table, column)) numbers = column;
    }
  }
  // Beside the jobs' numbers, words are names if they could be, and otherwise remarks.
  return numbers && !(words && could_name_rows(table, *words)) ? numbers : words;
}

void find_value_columns(TableLayout& table, TableShape shape) {
  for (std::size_t column = 0; column < table.columns(); ++column) {
    if (column != table.name_column) table.value_columns.push_back(column);
  }
  if (shape != TableShape::matrix) return;
  ask_about_numbered_rows(table);
  settle_total_columns(table);
  std::erase_if(table.value_columns, [&](std::size_t column) {
    const ColumnContents held = table.contents(column);
    const bool remarks =
        table.has_header() && held.numbers + held.measures == 0 && held.words > 0 &&
        !held.mostly_unreadable() && !heads_amounts(table.heading(column)) &&
        (!is_failed_number(table.cell(0, column)) || heads_labels(table.heading(column)));
    const bool numbering =
        !table.has_header() && column == 0 && table.name_column == 1U && numbers_the_rows(table, 0);
    const bool labels = heads_names(table.heading(column)) || is_index(table, column) || numbering;
    if (!remarks && (!labels || table.options().has("name_column"))) return false;
    table.file().note(table.top_line(),
                      fmt::format("the column {} is left out", table.column_label(column)));
    return true;
  });
}

std::size_t only_value_column(const TableLayout& table, std::string_view what) {
  if (table.options().has("column") && table.options().text("column") != "all")
    return *table.given_column("column");
  if (table.value_columns.size() == 1) {
    if (!table.options().has("column")) ask_about_labels(table, table.value_columns[0], what);
    return table.value_columns[0];
  }
  std::vector<std::size_t> candidates = table.value_columns;
  std::erase_if(candidates, [&](std::size_t column) { return !could_hold_amounts(table, column); });
  if (candidates.empty()) {
    ask_about(table.file(), table.line(0),
              fmt::format("no column holds numbers for {}; see --column", what));
  }
  std::vector<std::string> labels;
  for (const std::size_t column : candidates) {
    if (labels.size() < 12) labels.push_back(table.column_label(column));
  }
  if (candidates.size() > 1) {
    ask_about(table.file(), table.top_line(),
              fmt::format("the columns {} could each hold {}; choose one with --column{}",
                          join(labels, ", "), what,
                          table.has_header() || table.name_column ? "" : ", or say --column all"));
  }
  ask_about_labels(table, candidates[0], what);
  table.file().note(table.top_line(),
                    fmt::format("the column {} is taken for {}; see --column", labels[0], what));
  return candidates[0];
}

void ask_about_counts(const TableLayout& table, std::size_t one, std::size_t other) {
  if (table.has_header() || table.columns() != 2 || table.rows() < 3 ||
      !is_blank(table.frame().delimiter) || table.options().has("skip_lines") ||
      table.options().has("header")) {
    return;
  }
  const auto first = plain_count(table.cell(0, 0));
  const auto second = plain_count(table.cell(0, 1));
  if ((first != one || second != other) && (first != other || second != one)) return;
  ask_about(table.file(), table.line(0),
            fmt::format("{} and {} could be data or count what follows; say --skip-lines "
                        "{} for counts, or --header no for data",
                        *first, *second, table.line(0)));
}

}  // namespace fairgrid
