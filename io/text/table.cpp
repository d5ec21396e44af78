#include "io/text/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "algorithms/core/names.hpp"

namespace fairgrid {
namespace {

bool names_a_total(std::string_view name) {
  std::string word = lower_case(name);
  if (word.ends_with(':')) word.pop_back();
  return word == "all" || word == "overall" ||
         has_word(word, {"total", "subtotal", "sum", "summe", "gesamt", "totale", "somme", "suma"});
}

}  // namespace

Table::Table(const TextFile& file, const Settings& options, TableShape shape)
    : file_(file),
      options_(options),
      layout_(find_layout(file, options, shape)),
      rows_(layout_.records.size() - layout_.first_row),
      name_column_(find_name_column()) {
  if (shape == TableShape::names) return;
  find_decimal_marks();
  if (options.has("last_row")) {
    if (options.text("last_row") == "total" && --rows_ == 0) fail(0, 0, "there is only a total");
  } else if (last_row_looks_like_a_total()) {
    fail(rows_ - 1, 0,
         fmt::format("the last row, {}, looks like a total; say --last-row total to leave it out, "
                     "or --last-row data to keep it",
                     excerpt(cell(rows_ - 1, cell(rows_ - 1, 0).empty() ? columns() - 1 : 0))));
  }
}

std::string_view Table::heading(std::size_t column) const {
  return has_header() ? layout_.records.cell(*layout_.header_row, layout_.columns[column]) : "";
}

std::string_view Table::cell(std::size_t row, std::size_t column) const {
  return layout_.records.cell(layout_.first_row + row, layout_.columns[column]);
}

std::string Table::column_label(std::size_t column) const {
  return heading(column).empty() ? std::to_string(column + 1) : excerpt(heading(column));
}

void Table::fail(std::size_t row, std::size_t column, std::string_view cause) const {
  file_.fail(layout_.records.line(layout_.first_row + row),
             fmt::format("column {}: {}", column_label(column), cause));
}

std::optional<std::size_t> Table::find_column(const std::vector<std::string_view>& words) const {
  for (std::size_t column = 0; column < columns(); ++column) {
    if (has_word(heading(column), words)) return column;
  }
  return std::nullopt;
}

bool Table::holds_numbers(std::size_t column) const {
  std::int64_t lead = 0;
  for (std::size_t row = 0; row < std::min<std::size_t>(rows_, 200); ++row) {
    if (!cell(row, column).empty()) lead += is_amount(cell(row, column)) ? 1 : -1;
  }
  return lead >= 0;
}

std::optional<std::size_t> Table::find_name_column() const {
  if (columns() == 1) return std::nullopt;
  std::optional<std::size_t> first_of_words;
  for (std::size_t column = 0; column < columns(); ++column) {
    if (holds_numbers(column)) continue;
    if (heads_names(heading(column))) return column;
    if (!first_of_words) first_of_words = column;
  }
  if (first_of_words) return first_of_words;
  if (has_header() && (heading(0).empty() || heads_names(heading(0)))) return 0;
  return std::nullopt;
}

std::vector<std::size_t> Table::value_columns() const {
  std::vector<std::size_t> others;
  for (std::size_t column = 0; column < columns(); ++column) {
    if (column != name_column_) others.push_back(column);
  }
  return others;
}

std::size_t Table::only_value_column(std::string_view what) const {
  const std::size_t top = layout_.records.line(layout_.header_row.value_or(layout_.first_row));
  if (options_.has("column")) {
    const std::string wanted = lower_case(options_.text("column"));
    std::vector<std::string> valid;
    for (std::size_t column = 0; column < columns(); ++column) {
      if (lower_case(heading(column)) == wanted) return column;
      valid.emplace_back(has_header() ? heading(column) : std::to_string(column + 1));
    }
    for (std::size_t column = 0; column < columns(); ++column) {
      if (std::to_string(column + 1) == wanted) return column;
    }
    file_.fail(top, unknown_name("column", options_.text("column"), valid));
  }
  const std::vector<std::size_t> others = value_columns();
  std::vector<std::size_t> candidates = others;
  std::erase_if(candidates, [&](std::size_t column) {
    return !holds_numbers(column) || heading(column) == "#" ||
           has_word(heading(column), {"id", "no", "nr"});
  });
  if (candidates.size() <= 1) return candidates.empty() ? others.back() : candidates[0];
  std::vector<std::string> labels;
  candidates.resize(std::min<std::size_t>(candidates.size(), 12));
  labels.reserve(candidates.size());
  for (const std::size_t column : candidates) labels.push_back(column_label(column));
  file_.fail(top, fmt::format("the columns {} could each hold {}; choose one with --column",
                              fmt::join(labels, ", "), what));
}

std::vector<std::string> Table::row_names() const {
  if (!name_column_) return {};
  std::unordered_map<std::string_view, std::size_t> row_of;
  std::vector<std::string> names;
  for (std::size_t row = 0; row < rows_; ++row) {
    const std::string_view name = cell(row, *name_column_);
    if (name.empty()) fail(row, *name_column_, "the name is missing");
    if (const auto [first, is_new] = row_of.emplace(name, row); !is_new) {
      fail(row, *name_column_,
           fmt::format("duplicate name {}, first on line {}", excerpt(name),
                       layout_.records.line(layout_.first_row + first->second)));
    }
    names.emplace_back(name);
  }
  return names;
}

std::vector<std::string> Table::headings(const std::vector<std::size_t>& columns) const {
  if (!has_header()) return {};
  const std::size_t line = layout_.records.line(*layout_.header_row);
  std::unordered_map<std::string_view, std::size_t> column_of;
  std::vector<std::string> names;
  for (const std::size_t column : columns) {
    const std::string_view name = heading(column);
    if (name.empty()) file_.fail(line, fmt::format("column {} has no heading", column + 1));
    if (!column_of.emplace(name, column).second) {
      file_.fail(line, fmt::format("duplicate heading {}", excerpt(name)));
    }
    names.emplace_back(name);
  }
  return names;
}

/// The mark of the first cell that can be read in only one way.
char Table::mark_shown_by(std::size_t column) const {
  for (std::size_t row = 0; row < rows_; ++row) {
    const std::string_view text = cell(row, column);
    if (text.find_first_of(".,") == std::string_view::npos) continue;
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

Decimal Table::decimal(std::size_t row, std::size_t column, std::string_view what) const {
  const std::string_view text = cell(row, column);
  if (text.empty()) fail(row, column, fmt::format("{} is missing", what));
  const char mark = decimal_marks_.empty() ? '\0' : decimal_marks_[column];
  const std::optional<Decimal> number = parse_amount(text, mark == 0 ? '.' : mark);
  if (!number) {
    fail(row, column,
         is_amount(text) ? fmt::format("{} does not have the decimal mark '{}' of the other cells",
                                       excerpt(text), mark == 0 ? '.' : mark)
                         : fmt::format("{} must be a number, not {}", what, excerpt(text)));
  }
  // A lone point is a decimal point, except in the files of those who write decimal commas.
  const char* doubtful = layout_.delimiter == Delimiter::semicolon ? ".," : ",";
  if (mark == 0 && text.find_first_of(doubtful) != std::string_view::npos) {
    fail(row, column,
         fmt::format("{} is ambiguous: it could have decimals or thousands; say --decimal point or "
                     "--decimal comma",
                     excerpt(text)));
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
  for (std::size_t row = 0; row < rows_; ++row) {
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

bool Table::last_row_looks_like_a_total() const {
  if (rows_ < 2) return false;
  const std::size_t last = rows_ - 1;
  const std::string_view name = name_column_ ? cell(last, *name_column_) : "";
  const bool bare_word = name.find(' ') == std::string_view::npos;
  if (names_a_total(name) && bare_word) return true;
  // An ordinary name may well go with one giant job; a few unnamed numbers may add up by chance.
  if (!names_a_total(name) && (!name.empty() || (!name_column_ && rows_ < 5))) return false;
  const auto adds_up = [&](std::size_t column) {
    const char mark = decimal_marks_[column] == 0 ? '.' : decimal_marks_[column];
    const auto value = [&](std::size_t row) {
      return parse_amount(cell(row, column), mark).value_or(Decimal{}).to_double();
    };
    const double total = value(last);
    double sum = 0;
    for (std::size_t row = 0; row < last && sum <= 2 * total; ++row) sum += value(row);
    return total > 0 && std::abs(sum - total) <= 1e-9 * total;
  };
  return name_column_ ? std::ranges::any_of(value_columns(), adds_up)
                      : std::ranges::all_of(value_columns(), adds_up);
}

std::vector<Parameter> with_table_options(std::vector<Parameter> own) {
  own.push_back(Parameter::choice("delimiter", "what separates a table's cells",
                                  {"comma", "semicolon", "tab", "pipe", "space", "none"}));
  own.push_back(Parameter::choice("decimal", "a table's decimal mark", {"point", "comma"}));
  own.push_back(Parameter::choice("header", "whether a table has a header", {"yes", "no"}));
  own.push_back(Parameter::choice("last_row", "what a table's last row is", {"data", "total"}));
  return own;
}

Parameter column_option() {
  return Parameter::text("column", "the heading or number of the table's column to use");
}

}  // namespace fairgrid
