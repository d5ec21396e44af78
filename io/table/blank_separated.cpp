#include "io/table/blank_separated.hpp"

#include <algorithm>
#include <set>

#include "io/table/measure.hpp"
#include "io/table/table_words.hpp"

namespace fairgrid {
namespace {

using RowCells = std::vector<std::string>;

void load_cells(const Records& records, std::size_t row, RowCells& cells) {
  cells.resize(records.width(row));
  for (std::size_t column = 0; column < cells.size(); ++column) {
    cells[column] = records.cell(row, column);
  }
}

/// Makes one cell of "50 min", of "1h 30m" and of "1 h 30 min".
void join_units(RowCells& cells) {
  constexpr std::size_t most_words = 8;
  RowCells joined;
  for (std::size_t first = 0; first < cells.size();) {
    std::string text = cells[first];
    joined.push_back(text);
    std::size_t end = first + 1;
    const bool has_unit = is_measure(text) || (end < cells.size() && is_unit(cells[end]));
    for (std::size_t next = end; has_unit && next < std::min(cells.size(), first + most_words);) {
      text += ' ' + cells[next++];
      if (!is_measure(text)) continue;
      joined.back() = text;
      end = next;
    }
    first = end;
  }
  cells = std::move(joined);
}

/// Whether most rows have an amount with a unit. In a few, "2B" or "5 m" is more likely part of a
/// name. One and the same word after every number leaves the numbers as they are.
bool has_units(const Records& records) {
  const std::size_t first = records.size() > 2 ? 1 : 0;
  const std::size_t end = std::min<std::size_t>(records.size(), 200);
  std::size_t rows_with_units = 0;
  std::set<std::string> endings;
  bool names_before = true;
  RowCells cells;
  for (std::size_t row = first; row < end; ++row) {
    load_cells(records, row, cells);
    const std::size_t words = cells.size();
    endings.insert(cells.back());
    join_units(cells);
    rows_with_units += std::ranges::any_of(cells, is_measure) ? 1 : 0;
    names_before = names_before && cells.size() + 1 == words && !is_measure(cells[0]);
  }
  const bool one_word = names_before && endings.size() == 1 && is_unit(*endings.begin());
  return 2 * rows_with_units > end - first && !one_word;
}

bool has_several_currencies(const Records& records) {
  std::string_view first;
  for (std::size_t row = 0; row < records.size(); ++row) {
    for (std::size_t column = 1; column < records.width(row); ++column) {
      const std::string_view cell = records.cell(row, column);
      const std::string_view currency = is_currency(cell) ? cell : currency_of(cell);
      if (currency.empty() || (currency != cell && !is_amount(cell))) continue;
      if (first.empty()) first = currency;
      if (!same_currency(first, currency)) return true;
    }
  }
  return false;
}

void settle_currencies(RowCells& cells, bool keep) {
  // The first word is a name, even if it is "CAD".
  for (std::size_t at = 1; keep && at < cells.size(); ++at) {
    const std::size_t number = is_amount(cells[at - 1]) ? at - 1 : at + 1;
    if (is_currency(cells[at]) && number < cells.size()) cells[number] += ' ' + cells[at];
  }
  cells.erase(std::remove_if(cells.begin() + 1, cells.end(), is_currency), cells.end());
}

void join_name(RowCells& cells, bool (*is_number)(std::string_view)) {
  const auto is_word = [&](std::string_view cell) { return !cell.empty() && !is_number(cell); };
  // Among numbers, "NA" and "-" are cells of their own.
  const auto is_last_word = [&](std::string_view cell) {
    return is_word(cell) && !marks_absence(cell);
  };
  const auto first = std::ranges::find_if(cells, is_last_word);
  const auto end = std::find_if(cells.rbegin(), cells.rend(), is_last_word).base();
  if (first == cells.end() || (first == cells.begin() && end == cells.end())) return;
  // A name may hold a number, but an amount with a unit is a column.
  if (is_number != is_amount && std::any_of(first, end, is_measure)) return;
  for (auto word = first + 1; word != end; ++word) *first += ' ' + *word;
  cells.erase(first + 1, end);
}

/// As in "3. Song 2 4:10": all but the amount and a row number is the name.
void join_all_but_measure(RowCells& cells) {
  const auto first = cells.begin() + (is_amount(cells.front()) ? 1 : 0);
  const auto measure = std::find_if(first, cells.end(), is_measure);
  if (measure == cells.end() || (measure != first && measure + 1 != cells.end())) return;
  const auto name = measure == first ? first + 1 : first;
  const auto end = measure == first ? cells.end() : measure;
  if (name == end || std::any_of(name, end, is_measure)) return;
  for (auto word = name + 1; word != end; ++word) *name += ' ' + *word;
  cells.erase(name + 1, end);
}

/// Whether the rows with a unit differ in width only by numbers that end some of their names.
bool has_numbers_in_names(const Records& records) {
  std::set<std::size_t> widths;
  RowCells cells;
  bool some_name_is_bare = false;
  for (std::size_t row = 0; row < records.size(); ++row) {
    load_cells(records, row, cells);
    if (std::ranges::none_of(cells, is_measure)) continue;
    widths.insert(cells.size());
    some_name_is_bare =
        some_name_is_bare || std::none_of(cells.begin() + 1, cells.end(), is_amount);
  }
  return widths.size() > 1 && some_name_is_bare;
}

Records with_numbers_in_names(const TextFile& file, const Records& records) {
  Records joined;
  RowCells cells;
  for (std::size_t row = 0; row < records.size(); ++row) {
    load_cells(records, row, cells);
    if (!std::ranges::all_of(cells, is_quantity)) join_all_but_measure(cells);
    joined.add_row(file, cells, records.line(row));
  }
  return joined;
}

}  // namespace

Records with_words_joined(const TextFile& file, const Records& records) {
  const bool units = has_units(records);
  const bool mixed_money = has_several_currencies(records);
  const auto is_number = units ? is_quantity : is_amount;
  Records joined;
  RowCells cells;
  for (std::size_t row = 0; row < records.size(); ++row) {
    load_cells(records, row, cells);
    if (units) join_units(cells);
    if (std::ranges::any_of(cells, is_number)) {
      settle_currencies(cells, mixed_money);
      join_name(cells, is_number);
    }
    if (!std::ranges::all_of(cells, &std::string::empty))
      joined.add_row(file, cells, records.line(row));
  }
  if (units && has_numbers_in_names(joined)) return with_numbers_in_names(file, joined);
  return joined;
}

}  // namespace fairgrid
