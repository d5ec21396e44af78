// A total that passed for a job would dwarf the others, so rows and columns that look like one
// need the user's word.
#include <fmt/format.h>

#include <algorithm>
#include <climits>
#include <cmath>
#include <unordered_map>

#include "io/table/table.hpp"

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

}  // namespace

double Table::value_or_zero(std::size_t row, std::size_t column) const {
  return parse_quantity(cell(row, column), decimal_mark(column))
      .value_or(Measure{})
      .value.to_double();
}

std::string_view Table::row_label(std::size_t row) const {
  const std::string_view name = cell(row, name_column_.value_or(0));
  return name.empty() ? cell(row, 0) : name;
}

/// Whether a number of this row is the sum of the rows from `first` up to `end`, itself aside.
bool Table::adds_up(std::size_t row, std::size_t first, std::size_t end, double tolerance) const {
  const auto in_column = [&](std::size_t column) {
    const auto value = [&](std::size_t at) { return value_or_zero(at, column); };
    const double total = value(row);
    double sum = 0;
    for (std::size_t at = first; at < end && sum <= 2 * total; ++at)
      sum += at == row ? 0 : value(at);
    return total > 0 && std::abs(sum - total) <= tolerance * total;
  };
  return name_column_ ? std::ranges::any_of(value_columns_, in_column)
                      : std::ranges::all_of(value_columns_, in_column);
}

/// A total is no less than any of its parts. So a row is a job if one in its group is larger, and
/// it is no sum of the rows next to it.
bool Table::too_small_for_a_total(std::size_t row) const {
  if (options_.has("totals") || has_word(row_label(row), {"average"})) return false;
  bool has_number = false;
  for (const std::size_t column : value_columns_) {
    const double total = value_or_zero(row, column);
    if (total == 0) continue;
    has_number = true;
    bool exceeded = false;
    for (const int step : {-1, 1}) {
      double sum = 0;
      std::size_t count = 0;
      for (std::size_t at = row + step; at < rows() && !mentions_total(row_label(at)); at += step) {
        sum += value_or_zero(at, column);
        exceeded = exceeded || value_or_zero(at, column) > total;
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
std::vector<std::size_t> Table::enclosing_folders() const {
  if (!name_column_ || rows() < 2 || value_columns_.empty()) return {};
  const auto path = [&](std::size_t row) { return without_final_slash(cell(row, *name_column_)); };
  bool listing = false;
  for (std::size_t row = 0; !listing && name_column_ == columns() - 1 && row < rows(); ++row) {
    listing = path(row) == "." || parent_folder(path(row)) != ".";
  }
  std::unordered_map<std::string_view, std::size_t> row_of{{path(0), 0},
                                                           {path(rows() - 1), rows() - 1}};
  for (std::size_t row = 0; listing && row < rows(); ++row) row_of.emplace(path(row), row);
  std::unordered_map<std::size_t, double> held;
  std::size_t outermost = 0;
  for (std::size_t row = 0; row < rows() && (listing || outermost < 2); ++row) {
    if (path(row) == "total" || path(row).size() > PATH_MAX) continue;
    std::string_view folder = parent_folder(path(row));
    while (!folder.empty() && !row_of.contains(folder)) folder = parent_folder(folder);
    if (folder.empty()) {
      ++outermost;
    } else {
      held[row_of.at(folder)] += value_or_zero(row, value_columns_[0]);
    }
  }
  if (!listing && outermost > 1) return {};
  // du -h rounds each size up, by as much as a tenth.
  constexpr double least_share = 0.85;
  std::vector<std::size_t> folders;
  for (const auto& [row, sum] : held) {
    if (value_or_zero(row, value_columns_[0]) >= least_share * sum) folders.push_back(row);
  }
  std::ranges::sort(folders);
  return folders;
}

void Table::settle_enclosing_folders() {
  if (options_.has("totals") && options_.text("totals") == "keep") return;
  std::vector<std::size_t> folders = enclosing_folders();
  if (options_.has("last_row")) std::erase(folders, rows() - 1);
  if (!folders.empty() && !options_.has("totals")) {
    fail(folders[0], *name_column_,
         fmt::format("{} holds other rows, so it looks like their total; {}",
                     excerpt(row_label(folders[0])), totals_choice));
  }
  leave_out(folders);
}

/// The rows above the last that are named as totals. A name such as "Total station" must add up
/// too, give or take rounding.
std::vector<std::size_t> Table::subtotal_rows() const {
  std::vector<std::size_t> found;
  std::size_t group = 0;
  std::size_t doubts = 0;
  for (std::size_t row = 0; row < rows(); ++row) {
    const std::string_view label = row_label(row);
    if (!mentions_total(label)) continue;
    if ((names_total(label) && !too_small_for_a_total(row)) ||
        adds_up(row, group, row == 0 ? rows() : row, 0.01)) {
      found.push_back(row);
    } else if (row + 1 < rows() && ++doubts <= 3) {
      file_.note(line(row), excerpt(label) + " is taken for data, since it is no sum of the rows");
    }
    group = row + 1;
  }
  return found;
}

bool Table::last_row_looks_like_a_total() const {
  if (rows() < 2) return false;
  const std::size_t last = rows() - 1;
  const std::string_view label = row_label(last);
  if (mentions_total(label)) return !hints_at_total_only(label) || !too_small_for_a_total(last);
  // A few numbers may add up by chance, and an ordinary name may well go with one giant job.
  const bool name_missing = name_column_ && cell(last, *name_column_).empty();
  if ((rows() < 5 && !name_missing) || !adds_up(last, 0, last, 1e-9)) return false;
  if (name_missing || !name_column_) return true;
  file_.note(line(last), excerpt(label) + " is the sum of the rest, but is taken for data");
  return false;
}

void Table::settle_total_rows() {
  if (rows_.empty()) return;
  const bool decided = options_.has("totals");
  if (options_.has("last_row") && options_.text("last_row") == "total") rows_.pop_back();
  if (decided && options_.text("totals") == "keep") return;
  std::vector<std::size_t> totals = subtotal_rows();
  std::erase(totals, options_.has("last_row") && options_.text("last_row") == "total" ? rows()
                                                                                      : rows() - 1);
  if (!decided && !totals.empty()) {
    fail(totals[0], name_column_.value_or(0),
         fmt::format("{} looks like a total; {}", excerpt(row_label(totals[0])), totals_choice));
  }
  if (!options_.has("last_row") && last_row_looks_like_a_total()) {
    const std::size_t last = rows() - 1;
    const std::size_t column = row_label(last).empty() ? columns() - 1 : name_column_.value_or(0);
    if (!decided) {
      fail(last, column,
           fmt::format("the last row, {}, looks like a total; say --last-row total to leave it "
                       "out, or --last-row data to keep it",
                       excerpt(row_label(last).empty() ? cell(last, column) : row_label(last))));
    }
    totals.push_back(last);
  }
  leave_out(totals);
}

void Table::leave_out(const std::vector<std::size_t>& totals) {
  constexpr std::uint32_t left_out = UINT32_MAX;
  for (const std::size_t row : totals) {
    file_.note(line(row), excerpt(row_label(row)) + " is left out as a total");
    rows_[row] = left_out;
  }
  std::erase(rows_, left_out);
}

void Table::settle_total_columns() {
  if (options_.has("totals") && options_.text("totals") == "keep") return;
  std::erase_if(value_columns_, [&](std::size_t column) {
    if (!names_total(heading(column))) return false;
    if (options_.has("totals")) return true;
    file_.fail(top_line(), fmt::format("the column {} looks like a total; {}", column_label(column),
                                       totals_choice));
  });
}

}  // namespace fairgrid
