#include "io/table/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_map>

#include "algorithms/core/errors.hpp"

namespace fairgrid {

Table::Table(const TextFile& file, const Settings& options, TableShape shape)
    : file_(file),
      options_(options),
      layout_(find_layout(file, options, shape)),
      rows_(layout_.records.size() - layout_.first_row) {
  std::iota(rows_.begin(), rows_.end(), layout_.first_row);
  name_column_ = shape == TableShape::names ? 0 : find_name_column();
  find_value_columns(shape);
  find_decimal_marks();
  settle_total_rows();
  if (rows_.empty()) file.fail(top_line(), "the table holds nothing but a total");
}

std::size_t Table::line(std::size_t row) const { return layout_.records.line(rows_[row]); }

std::size_t Table::top_line() const {
  return layout_.records.line(layout_.header_row.value_or(layout_.first_row));
}

std::string_view Table::heading(std::size_t column) const {
  return has_header() ? layout_.records.cell(*layout_.header_row, layout_.columns[column]) : "";
}

std::string_view Table::cell(std::size_t row, std::size_t column) const {
  return layout_.records.cell(rows_[row], layout_.columns[column]);
}

std::string Table::column_label(std::size_t column) const {
  return heading(column).empty() ? std::to_string(column + 1) : excerpt(heading(column));
}

void Table::fail(std::size_t row, std::size_t column, std::string_view cause) const {
  file_.fail(line(row), fmt::format("column {}: {}", column_label(column), cause));
}

std::vector<std::string> Table::row_names() const {
  if (!name_column_) return {};
  std::unordered_map<std::string_view, std::size_t> row_of;
  std::vector<std::string> names;
  for (std::size_t row = 0; row < rows(); ++row) {
    const std::string_view name = cell(row, *name_column_);
    if (name.empty()) fail(row, *name_column_, "the name is missing");
    if (const auto [first, is_new] = row_of.emplace(name, row); !is_new) {
      fail(row, *name_column_,
           fmt::format("duplicate name {}, first on line {}{}", excerpt(name), line(first->second),
                       columns() > 2 ? "; --name-column picks other names" : ""));
    }
    names.emplace_back(name);
  }
  return names;
}

std::vector<std::string> Table::headings(const std::vector<std::size_t>& columns) const {
  if (!has_header()) return {};
  std::unordered_map<std::string_view, std::size_t> column_of;
  std::vector<std::string> names;
  for (const std::size_t column : columns) {
    const std::string_view name = heading(column);
    if (name.empty()) file_.fail(top_line(), fmt::format("column {} has no heading", column + 1));
    if (!column_of.emplace(name, column).second) {
      file_.fail(top_line(), fmt::format("duplicate heading {}", excerpt(name)));
    }
    names.emplace_back(name);
  }
  return names;
}

/// The mark of the first cell that can be read in only one way.
char Table::mark_shown_by(std::size_t column) const {
  for (std::size_t row = 0; row < rows(); ++row) {
    const std::string_view text = cell(row, column);
    if (text.find_first_of(".,") == std::string_view::npos) continue;
    // Dollars and pounds are written with a point, and seldom to three places.
    if (text.find(',') != text.npos && parse_amount(text, '.') &&
        (text.starts_with('$') || text.starts_with("£")))
      return '.';
    const bool by_point = parse_amount(text, '.').has_value();
    if (by_point != parse_amount(text, ',').has_value()) return by_point ? '.' : ',';
  }
  return 0;
}

void Table::find_decimal_marks() {
  if (options_.has("decimal")) {
    decimal_marks_.assign(columns(), options_.text("decimal") == "point" ? '.' : ',');
    return;
  }
  for (std::size_t column = 0; column < columns(); ++column) {
    decimal_marks_.push_back(column == name_column_ ? '\0' : mark_shown_by(column));
  }
  const bool points = std::ranges::count(decimal_marks_, '.') > 0;
  const bool commas = std::ranges::count(decimal_marks_, ',') > 0;
  if (points != commas) std::ranges::replace(decimal_marks_, '\0', points ? '.' : ',');
}

/// For a cell that reads both ways. A lone point is a decimal point, except in money and in the
/// files of those who write decimal commas.
void Table::ask_about_mark(std::size_t row, std::size_t column) const {
  const std::string_view text = cell(row, column);
  const bool plain = text.find_first_not_of("+-0123456789.") == std::string_view::npos;
  if (!plain || layout_.delimiter == Delimiter::semicolon) {
    fail(row, column,
         fmt::format("{} is ambiguous: it could have decimals or thousands; say --decimal point or "
                     "--decimal comma",
                     excerpt(text)));
  }
  if (layout_.delimiter != Delimiter::comma) {
    file_.note(0, "a point before three digits is taken for a decimal point; see --decimal");
  }
}

Decimal Table::decimal(std::size_t row, std::size_t column, std::string_view what) const {
  const std::string_view text = cell(row, column);
  const bool at_top = row == 0 && !has_header();
  if (text.empty()) {
    fail(row, column,
         fmt::format(
             "{} is missing{}", what,
             at_top ? fmt::format("; if this is a title, say --skip-lines {}", line(0)) : ""));
  }
  const char mark = decimal_marks_[column] == 0 ? '.' : decimal_marks_[column];
  const std::optional<Decimal> number = parse_amount(text, mark);
  if (!number) {
    fail(row, column,
         is_amount(text) ? fmt::format("{} does not have the decimal mark '{}' of the other cells",
                                       excerpt(text), mark)
                         : fmt::format("{} must be a number, not {}{}", what, excerpt(text),
                                       at_top ? "; if this is the header, say --header yes" : ""));
  }
  if (decimal_marks_[column] == 0 && text.find_first_of(".,") != std::string_view::npos) {
    ask_about_mark(row, column);
  }
  if (number->digits < 0) {
    fail(row, column, fmt::format("{} cannot be negative, as {} is", what, excerpt(text)));
  }
  return *number;
}

double Table::real(std::size_t row, std::size_t column, std::string_view what) const {
  const double number = decimal(row, column, what).to_double();
  if (!std::isfinite(number)) fail(row, column, excerpt(cell(row, column)) + " is too large");
  return number;
}

ScaledAmounts Table::amounts(const std::vector<std::size_t>& columns, std::string_view what,
                             EmptyCells empty) const {
  constexpr int most_decimals = 15;
  ScaledAmounts scaled;
  std::vector<std::optional<Decimal>> numbers;
  for (std::size_t row = 0; row < rows(); ++row) {
    for (const std::size_t column : columns) {
      auto& number = numbers.emplace_back();
      if (empty == EmptyCells::allowed && cell(row, column).empty()) continue;
      number = decimal(row, column, what);
      if (-number->exponent > most_decimals) {
        fail(row, column, excerpt(cell(row, column)) + " has too many decimals; round it");
      }
      scaled.decimals = std::max(scaled.decimals, -number->exponent);
    }
  }
  for (std::size_t index = 0; index < numbers.size(); ++index) {
    const auto whole =
        numbers[index] ? numbers[index]->scaled(scaled.decimals) : ScaledAmounts::empty;
    if (!whole) {
      const std::size_t row = index / columns.size();
      const std::size_t column = columns[index % columns.size()];
      fail(row, column,
           fmt::format("{} is too large to hold exactly with the table's {} decimals (the limit "
                       "is 2^53 units)",
                       excerpt(cell(row, column)), scaled.decimals));
    }
    scaled.values.push_back(*whole);
  }
  return scaled;
}

Table side_table(const TextFile& file, const Settings& options) {
  Settings own;
  for (const auto& [name, value] : options) {
    if (name == "column" || name == "decimal") own.set(name, value);
  }
  try {
    return {file, own, TableShape::list};
  } catch (const InputError&) {
    return {file, options, TableShape::list};
  }
}

std::vector<Parameter> with_table_options(std::vector<Parameter> own) {
  own.push_back(Parameter::choice("delimiter", "what separates a table's cells",
                                  {"comma", "semicolon", "tab", "pipe", "space", "none"}));
  own.push_back(Parameter::choice("decimal", "a table's decimal mark", {"point", "comma"}));
  own.push_back(Parameter::choice("header", "whether a table has a header", {"yes", "no"}));
  own.push_back(Parameter::choice("last_row", "what a table's last row is", {"data", "total"}));
  own.push_back(Parameter::choice(
      "totals", "what to do with rows and columns that look like totals", {"skip", "keep"}));
  own.push_back(Parameter::integer(
      "skip_lines", "how many lines stand above a table and its header", 0, INT32_MAX));
  own.push_back(
      Parameter::text("name_column", "the heading or number of the column of names, or none"));
  return own;
}

Parameter column_option() {
  return Parameter::text("column", "the heading or number of the table's column to use, or all");
}

}  // namespace fairgrid
