#include "io/table/table_layout.hpp"

#include <algorithm>

#include "io/table/measure.hpp"

namespace fairgrid {
namespace {

/// The mark of the first cell that can be read in only one way.
char mark_shown_by(const TableLayout& table, std::size_t column) {
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string_view text = table.cell(row, column);
    if (std::ranges::none_of(text, [](char each) { return each == '.' || each == ','; })) continue;
    // Dollars and pounds are written with a point, and seldom to three places.
    if (text.find(',') != text.npos && parse_amount(text, '.') &&
        (text.starts_with('$') || text.starts_with("£")))
      return '.';
    const bool by_point = parse_quantity(text, '.').has_value();
    if (by_point != parse_quantity(text, ',').has_value()) return by_point ? '.' : ',';
  }
  return 0;
}

void find_decimal_marks(TableLayout& table) {
  if (table.options().has("decimal")) {
    table.decimal_marks.assign(table.columns(),
                               table.options().text("decimal") == "point" ? '.' : ',');
    return;
  }
  for (std::size_t column = 0; column < table.columns(); ++column) {
    table.decimal_marks.push_back(column == table.name_column ? '\0'
                                                              : mark_shown_by(table, column));
  }
  const bool points = std::ranges::count(table.decimal_marks, '.') > 0;
  const bool commas = std::ranges::count(table.decimal_marks, ',') > 0;
  if (points != commas) std::ranges::replace(table.decimal_marks, '\0', points ? '.' : ',');
}

}  // namespace

TableLayout infer_layout(TableCells cells, TableShape shape, LongForm long_form) {
  TableLayout table{std::move(cells)};
  if (long_form == LongForm::allowed) table.pairs = find_pairs(table);
  if (table.pairs) {
    table.name_column = table.pairs->job;
    find_value_columns(table, TableShape::list);
    std::erase(table.value_columns, table.pairs->machine);
  } else {
    const bool jobs_name_rows = long_form == LongForm::allowed && table.options().has("job_column");
    if (jobs_name_rows) table.set_option("name_column", table.options().text("job_column"));
    table.name_column = shape == TableShape::names ? table.given_column("job_column").value_or(0)
                                                   : find_name_column(table, shape);
    find_value_columns(table, shape);
  }
  find_decimal_marks(table);
  if (shape == TableShape::list) settle_enclosing_folders(table);
  settle_total_rows(table);
  if (table.rows() == 0) table.file().fail(table.top_line(), "the table holds nothing but a total");
  return table;
}

}  // namespace fairgrid
