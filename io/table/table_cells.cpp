#include "io/table/table_cells.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include "algorithms/core/names.hpp"
#include "io/table/measure.hpp"

namespace fairgrid {

TableCells::TableCells(const TextFile& file, Settings options, TableFrame frame)
    : file_(file),
      options_(std::move(options)),
      frame_(std::move(frame)),
      rows_(frame_.records.size() - frame_.first_row) {
  std::iota(rows_.begin(), rows_.end(), frame_.first_row);
}

void TableCells::leave_out(const std::vector<std::size_t>& rows) {
  if (rows.empty()) return;
  constexpr std::uint32_t left_out = UINT32_MAX;
  for (const std::size_t row : rows) rows_[row] = left_out;
  std::erase(rows_, left_out);
  contents_.clear();
  unfit_names_.clear();
}

ColumnContents TableCells::contents(std::size_t column) const {
  if (!contents_.contains(column)) contents_[column] = classify(column);
  return contents_[column];
}

std::optional<UnfitName> TableCells::first_unfit_name(std::size_t column) const {
  if (!unfit_names_.contains(column)) unfit_names_[column] = search_unfit_name(column);
  return unfit_names_[column];
}

void TableCells::ask(std::size_t row, std::size_t column, std::string_view question) const {
  ask_about(file_, line(row), fmt::format("column {}: {}", column_label(column), question));
}

std::size_t TableCells::line(std::size_t row) const { return frame_.records.line(rows_[row]); }

std::size_t TableCells::top_line() const {
  return frame_.records.line(frame_.header_row.value_or(frame_.first_row));
}

std::string_view TableCells::heading(std::size_t column) const {
  return has_header() ? frame_.records.cell(*frame_.header_row, frame_.columns[column]) : "";
}

std::string TableCells::column_label(std::size_t column) const {
  return heading(column).empty() ? std::to_string(column + 1) : excerpt(heading(column));
}

void TableCells::fail(std::size_t row, std::size_t column, std::string_view cause) const {
  file_.fail(line(row), fmt::format("column {}: {}", column_label(column), cause));
}

/// Rows are dealt into buckets by their hash first, so that each bucket's search stays in the cache
/// and the time stays linear for millions of rows.
std::optional<UnfitName> TableCells::search_unfit_name(std::size_t column) const {
  struct Entry {
    std::uint32_t hash;
    std::uint32_t row;
  };
  constexpr std::size_t rows_a_bucket = 8192;
  std::vector<std::vector<Entry>> buckets(std::bit_ceil(rows() / rows_a_bucket + 1));
  for (auto& bucket : buckets) bucket.reserve(rows() / buckets.size() * 9 / 8);
  std::optional<UnfitName> first;
  for (std::uint32_t row = 0; row < rows() && !first; ++row) {
    const std::uint64_t hash = std::hash<std::string_view>()(cell(row, column));
    buckets[(hash >> 32) & (buckets.size() - 1)].push_back({static_cast<std::uint32_t>(hash), row});
    if (cell(row, column).empty()) first = {row, row};
  }
  constexpr std::uint32_t vacant = UINT32_MAX;
  std::vector<Entry> slots;
  for (const auto& bucket : buckets) {
    slots.assign(std::bit_ceil(2 * bucket.size() + 1), {0, vacant});
    for (const auto [hash, row] : bucket) {
      std::size_t slot = hash & (slots.size() - 1);
      while (slots[slot].row != vacant &&
             (slots[slot].hash != hash || cell(slots[slot].row, column) != cell(row, column))) {
        slot = (slot + 1) & (slots.size() - 1);
      }
      if (slots[slot].row == vacant) {
        slots[slot] = {hash, row};
      } else if (!first || row < first->row) {
        first = {row, slots[slot].row};
      }
    }
  }
  return first;
}

std::optional<std::size_t> TableCells::find_column(
    const std::vector<std::string_view>& words) const {
  for (std::size_t column = 0; column < columns(); ++column) {
    if (has_word(heading(column), words)) return column;
  }
  return std::nullopt;
}

ColumnContents TableCells::classify(std::size_t column) const {
  ColumnContents found;
  for (std::size_t row = 0; row < rows() && found.numbers + found.measures + found.words < 200;
       ++row) {
    const std::string_view text = cell(row, column);
    if (marks_absence(text)) continue;
    if (is_amount(text)) {
      ++found.numbers;
    } else if (is_measure(text)) {
      ++found.measures;
      found.amount_like +=
          lower_case_letter(text.back()) == 'b' && is_digit(text[text.size() - 2]) ? 0 : 1;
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

std::optional<std::size_t> TableCells::find_heading(std::string_view name) const {
  const std::string wanted = lower_case(trimmed(name));
  for (std::size_t column = 0; column < columns(); ++column) {
    if (lower_case(heading(column)) == wanted) return column;
  }
  return std::nullopt;
}

std::size_t TableCells::column_named(std::string_view name) const {
  if (const auto column = find_heading(name)) return *column;
  std::vector<std::string> valid;
  for (std::size_t column = 0; column < columns(); ++column) {
    if (std::to_string(column + 1) == trimmed(name)) return column;
    valid.emplace_back(has_header() ? heading(column) : std::to_string(column + 1));
  }
  file_.fail(top_line(), unknown_name("column", name, valid));
}

std::optional<std::size_t> TableCells::given_column(std::string_view option) const {
  if (!options_.has(option)) return std::nullopt;
  return column_named(options_.text(option));
}

}  // namespace fairgrid
