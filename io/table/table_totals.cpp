// A total that passed for a job would dwarf the others, so rows and columns that look like one
// need the user's word.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/table/table.hpp"

namespace fairgrid {
namespace {

constexpr std::string_view totals_choice =
    "say --totals skip to leave totals out, or --totals keep to take them for data";

}  // namespace

std::string_view Table::row_label(std::size_t row) const {
  const std::string_view name = cell(row, name_column_.value_or(0));
  return name.empty() ? cell(row, 0) : name;
}

/// Whether a number of this row is the sum of the rows from `first` up to `end`, itself aside.
bool Table::adds_up(std::size_t row, std::size_t first, std::size_t end, double tolerance) const {
  const auto in_column = [&](std::size_t column) {
    const char mark = decimal_marks_[column] == 0 ? '.' : decimal_marks_[column];
    const auto value = [&](std::size_t at) {
      return parse_amount(cell(at, column), mark).value_or(Decimal{}).to_double();
    };
    const double total = value(row);
    double sum = 0;
    for (std::size_t at = first; at < end && sum <= 2 * total; ++at)
      sum += at == row ? 0 : value(at);
    return total > 0 && std::abs(sum - total) <= tolerance * total;
  };
  return name_column_ ? std::ranges::any_of(value_columns_, in_column)
                      : std::ranges::all_of(value_columns_, in_column);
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
    if (names_total(label) || adds_up(row, group, row == 0 ? rows() : row, 0.01)) {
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
  if (mentions_total(label)) return true;
  // A few numbers may add up by chance, and an ordinary name may well go with one giant job.
  const bool name_missing = name_column_ && cell(last, *name_column_).empty();
  if ((rows() < 5 && !name_missing) || !adds_up(last, 0, last, 1e-9)) return false;
  if (name_missing || !name_column_) return true;
  file_.note(line(last), excerpt(label) + " is the sum of the rest, but is taken for data");
  return false;
}

void Table::settle_total_rows() {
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
