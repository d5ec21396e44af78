#include "io/table/workbook/sheet.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "io/table/amount_style.hpp"
#include "io/table/records.hpp"
#include "io/text/letters.hpp"

namespace fairgrid {

void Sheet::fail(std::size_t row, std::string_view cause) const {
  TextFile{file_name_}.fail(row, fmt::format("sheet {}: {}", excerpt(name), cause));
}

void Sheet::expect_room_for(double cells, double bytes) const {
  if (cells <= most_table_cells && bytes + cells_.size() <= largest_input_bytes) return;
  fail(0, fmt::format("a table may have {} cells and {} MiB at most", most_table_cells,
                      largest_input_bytes >> 20));
}

void Sheet::extend(std::string& cell, std::string_view piece) const {
  cell += piece;
  if (cell.size() <= longest_cell_bytes) return;
  fail(0, fmt::format("a cell is longer than the limit of {} bytes", longest_cell_bytes));
}

void Sheet::add(std::size_t row, std::size_t column, std::string_view cell) {
  cell = trimmed(cell);
  if (cell.empty()) return;
  if (column >= most_table_columns || row >= most_table_cells) {
    fail(0, "a cell lies past the limits of a table");
  }
  if (rows_.empty() || row > rows_.back().number) rows_.push_back({row, 0, 0});
  Row& last = rows_.back();
  if (row < last.number || column < last.width) fail(row + 1, "the cells are out of order");
  could_be_table_ = could_be_table_ || last.width > 0 || is_quantity(cell);
  width_ = std::max(width_, column + 1);
  expect_room_for(static_cast<double>(rows_.size() * (width_ + 1)), cell.size());
  cells_.append(column - last.width, '\t');
  cells_ += '"';
  for (const char letter : cell) {
    if (letter == '"') cells_ += '"';
    cells_ += (letter & 0xFF) < ' ' ? ' ' : letter;
  }
  cells_ += "\"\t";
  last.width = column + 1;
  last.end = cells_.size();
}

void Sheet::merge(CellPlace first, CellPlace last) {
  has_merged_cells = true;
  auto row = std::ranges::lower_bound(rows_, first.row, {}, &Row::number);
  for (; row != rows_.end() && row->number <= last.row; ++row) {
    std::size_t start = row == rows_.begin() ? 0 : (row - 1)->end;
    for (std::size_t column = 0; column < row->width && column <= last.column; ++column) {
      if (++cells_passed_in_merges_ > most_table_cells) fail(0, "it has too many merged cells");
      const std::size_t end = cells_.find('\t', start);
      const bool is_hidden = column >= first.column + (row->number == first.row ? 1 : 0);
      if (is_hidden && end > start) std::fill(&cells_[start + 1], &cells_[end - 1], ' ');
      start = end + 1;
    }
  }
}

std::string Sheet::text() const {
  std::string lines;
  std::size_t line = 0;
  std::size_t start = 0;
  for (const Row& row : rows_) {
    lines.append(row.number - line, '\n');
    lines.append(cells_, start, row.end - start).append(width_ - row.width, '\t');
    line = row.number;
    start = row.end;
  }
  return lines + '\n';
}

bool Workbook::list(std::string_view name, bool hidden) {
  names.emplace_back(name);
  if (wanted) return sheets.empty() && lower_case(trimmed(name)) == lower_case(trimmed(*wanted));
  return !hidden && sheets.size() < 2;
}

void Workbook::keep(Sheet sheet) {
  if (wanted || sheet.could_be_table()) sheets.push_back(std::move(sheet));
}

std::optional<double> stored_number(std::string_view stored) {
  double number = 0;
  const auto [end, error] = std::from_chars(stored.data(), stored.data() + stored.size(), number);
  const bool sound = error == std::errc{} && end == stored.data() + stored.size();
  return sound && std::isfinite(number) ? std::optional(number) : std::nullopt;
}

std::string number_cell(std::string_view stored) {
  const std::size_t point = stored.find('.');
  const std::optional<double> number = point == stored.npos ? std::nullopt : stored_number(stored);
  if (!number) return std::string(stored);
  // Excel stores 1.1 as 1.1000000000000001.
  std::string cell = fmt::format("{}", *number);
  // Three decimals could be thousands.
  if (cell.size() > 4 && cell[cell.size() - 4] == '.' && cell.find('e') == cell.npos) cell += '0';
  return cell;
}

std::string percentage_cell(double fraction) {
  return number_cell(fmt::format("{:.15g}", 100 * fraction)) + '%';
}

std::string duration_cell(double seconds) {
  return (seconds < 0 ? "-" : "") + styled_amount(std::abs(seconds), "h:mm:ss");
}

}  // namespace fairgrid
