// A total that passed for a job would dwarf the others, so rows and columns that look like one
// need the user's word.
#include <fmt/format.h>

#include <algorithm>
#include <climits>
#include <cmath>
#include <unordered_map>

#include "io/table/measure.hpp"
#include "io/table/table_layout.hpp"

namespace fairgrid {
namespace {

constexpr std::string_view totals_choice =
    "say --totals skip to leave totals out, or --totals keep to take them for data";

/// The folder that holds a path, as du writes both; empty at the top.
std::string_view parent_folder(std::string_view path) {
  const std::size_t slash = path.find_last_of("/\\");
  if (slash == std::string_view::npos) return path == "." ? "" : ".";
  return path.substr(0, slash == 0 && path.size() > 1 ? 1 : slash);
}

std::string_view without_final_slash(std::string_view path) {
  return path.size() > 1 && path.ends_with('/') ? path.substr(0, path.size() - 1) : path;
}

/// "all" and "test_sum" are everyday names, where "Total" at the foot of a table is not.
bool hints_at_total_only(std::string_view label) {
  return has_only_words(label, {"all"}) || label == "sum" ||
         (!names_total(label) && label.find(' ') == std::string_view::npos);
}

double value_or_zero(const TableLayout& table, std::size_t row, std::size_t column) {
  return parse_quantity(table.cell(row, column), table.decimal_mark(column))
      .value_or(Measure{})
      .value.to_double();
}

std::string_view row_label(const TableLayout& table, std::size_t row) {
  const std::string_view name = table.cell(row, table.name_column.value_or(0));
  return name.empty() ? table.cell(row, 0) : name;
}

/// Whether a number of this row is the sum of the rows from `first` up to `end`, itself aside.
bool adds_up(const TableLayout& table, std::size_t row, std::size_t first, std::size_t end,
             double tolerance) {
  const auto in_column = [&](std::size_t column) {
    const auto value = [&](std::size_t at) { return value_or_zero(table, at, column); };
    const double total = value(row);
    double sum = 0;
    for (std::size_t at = first; at < end && sum <= 2 * total; ++at)
      sum += at == row ? 0 : value(at);
    return total > 0 && std::abs(sum - total) <= tolerance * total;
  };
  return table.name_column ? std::ranges::any_of(table.value_columns, in_column)
                           : std::ranges::all_of(table.value_columns, in_column);
}

/// A total is no less than any of its parts. So a row is a job if one in its group is larger, and
/// it is no sum of the rows next to it.
bool too_small_for_a_total(const TableLayout& table, std::size_t row) {
  if (table.options().has("totals") || has_word(row_label(table, row), {"average"})) return false;
  bool has_number = false;
  for (const std::size_t column : table.value_columns) {
    const double total = value_or_zero(table, row, column);
    if (total == 0) continue;
    has_number = true;
    bool exceeded = false;
    for (const int step : {-1, 1}) {
      double sum = 0;
      std::size_t count = 0;
      for (std::size_t at = row + step; at < table.rows() && !mentions_total(row_label(table, at));
           at += step) {
        sum += value_or_zero(table, at, column);
        exceeded = exceeded || value_or_zero(table, at, column) > total;
        if (++count > 1 && std::abs(sum - total) <= 0.01 * total) return false;
      }
      // The rows above make up a total's group, unless there are none.
      if (count > 0 && !exceeded) return false;
    }
    if (!exceeded) return false;
  }
  return has_number;
}

/// du lists a folder beside what it holds. In other tables, only a first or last row that holds
/// all the others counts, since "/api" may be a job beside "/api/users".
std::vector<std::size_t> enclosing_folders(const TableLayout& table) {
  if (!table.name_column || table.rows() < 2 || table.value_columns.empty()) return {};
  const auto path = [&](std::size_t row) {
    return without_final_slash(table.cell(row, *table.name_column));
  };
  bool listing = false;
  for (std::size_t row = 0;
       !listing && table.name_column == table.columns() - 1 && row < table.rows(); ++row) {
    listing = path(row) == "." || parent_folder(path(row)) != ".";
  }
  std::unordered_map<std::string_view, std::size_t> row_of{
      {path(0), 0}, {path(table.rows() - 1), table.rows() - 1}};
  for (std::size_t row = 0; listing && row < table.rows(); ++row) row_of.emplace(path(row), row);
  std::unordered_map<std::size_t, double> held;
  std::size_t outermost = 0;
  for (std::size_t row = 0; row < table.rows() && (listing || outermost < 2); ++row) {
    if (path(row) == "total" || path(row).size() > PATH_MAX) continue;
    std::string_view folder = parent_folder(path(row));
    while (!folder.empty() && !row_of.contains(folder)) folder = parent_folder(folder);
    if (folder.empty()) {
      ++outermost;
    } else {
      held[row_of.at(folder)] += value_or_zero(table, row, table.value_columns[0]);
    }
  }
  if (!listing && outermost > 1) return {};
  // du -h rounds each size up, by as much as a tenth.
  constexpr double least_share = 0.85;
  std::vector<std::size_t> folders;
  for (const auto& [row, sum] : held) {
    if (value_or_zero(table, row, table.value_columns[0]) >= least_share * sum)
      folders.push_back(row);
  }
  std::ranges::sort(folders);
  return folders;
}

void leave_out(TableLayout& table, const std::vector<std::size_t>& totals) {
  for (const std::size_t row : totals)
    table.file().note(table.line(row), excerpt(row_label(table, row)) + " is left out as a total");
  table.leave_out(totals);
}

/// The rows above the last that are named as totals. A name such as "Total station" must add up
/// too, give or take rounding.
std::vector<std::size_t> subtotal_rows(const TableLayout& table) {
  std::vector<std::size_t> found;
  std::size_t group = 0;
  std::size_t doubts = 0;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string_view label = row_label(table, row);
    if (!mentions_total(label)) continue;
    if ((names_total(label) && !too_small_for_a_total(table, row)) ||
        adds_up(table, row, group, row == 0 ? table.rows() : row, 0.01)) {
      found.push_back(row);
    } else if (row + 1 < table.rows() && ++doubts <= 3) {
      table.file().note(table.line(row),
                        excerpt(label) + " is taken for data, since it is no sum of the rows");
    }
    group = row + 1;
  }
  return found;
}

bool last_row_looks_like_a_total(const TableLayout& table) {
  if (table.rows() < 2) return false;
  const std::size_t last = table.rows() - 1;
  const std::string_view label = row_label(table, last);
  if (mentions_total(label))
    return !hints_at_total_only(label) || !too_small_for_a_total(table, last);
  // A few numbers may add up by chance, and an ordinary name may well go with one giant job.
  const bool name_missing = table.name_column && table.cell(last, *table.name_column).empty();
  if ((table.rows() < 5 && !name_missing) || !adds_up(table, last, 0, last, 1e-9)) return false;
  if (name_missing || !table.name_column) return true;
  table.file().note(table.line(last),
                    excerpt(label) + " is the sum of the rest, but is taken for data");
  return false;
}

}  // namespace

void settle_enclosing_folders(TableLayout& table) {
  if (table.options().has("totals") && table.options().text("totals") == "keep") return;
  std::vector<std::size_t> folders = enclosing_folders(table);
  if (table.options().has("last_row")) std::erase(folders, table.rows() - 1);
  if (!folders.empty() && !table.options().has("totals")) {
    table.ask(folders[0], *table.name_column,
              fmt::format("{} holds other rows, so it looks like their total; {}",
                          excerpt(row_label(table, folders[0])), totals_choice));
  }
  leave_out(table, folders);
}

void settle_total_rows(TableLayout& table) {
  if (table.rows() == 0) return;
  const bool decided = table.options().has("totals");
  if (table.options().has("last_row") && table.options().text("last_row") == "total")
    table.leave_out({table.rows() - 1});
  if (decided && table.options().text("totals") == "keep") return;
  std::vector<std::size_t> totals = subtotal_rows(table);
  std::erase(totals, table.options().has("last_row") && table.options().text("last_row") == "total"
                         ? table.rows()
                         : table.rows() - 1);
  if (!decided && !totals.empty()) {
    table.ask(totals[0], table.name_column.value_or(0),
              fmt::format("{} looks like a total; {}", excerpt(row_label(table, totals[0])),
                          totals_choice));
  }
  if (!table.options().has("last_row") && last_row_looks_like_a_total(table)) {
    const std::size_t last = table.rows() - 1;
    const std::size_t column =
        row_label(table, last).empty() ? table.columns() - 1 : table.name_column.value_or(0);
    if (!decided) {
      table.ask(
          last, column,
          fmt::format("the last row, {}, looks like a total; say --last-row total to leave it "
                      "out, or --last-row data to keep it",
                      excerpt(row_label(table, last).empty() ? table.cell(last, column)
                                                             : row_label(table, last))));
    }
    totals.push_back(last);
  }
  leave_out(table, totals);
}

void settle_total_columns(TableLayout& table) {
  if (table.options().has("totals") && table.options().text("totals") == "keep") return;
  std::erase_if(table.value_columns, [&](std::size_t column) {
    if (!names_total(table.heading(column))) return false;
    if (table.options().has("totals")) return true;
    ask_about(table.file(), table.top_line(),
              fmt::format("the column {} looks like a total; {}", table.column_label(column),
                          totals_choice));
  });
}

}  // namespace fairgrid
