#include "io/table/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "algorithms/core/errors.hpp"

namespace fairgrid {

Table::Table(const TextFile& file, const Settings& options, TableShape shape, LongForm long_form)
    : TableLayout(
          infer_layout({file, options, find_frame(file, options, shape)}, shape, long_form)) {}

std::string Table::source_text(std::size_t column) const {
  if (!has_header() && columns() == (frame().keys_name_rows ? 2 : 1)) {
    return std::string(frame().form.empty() ? "a plain list" : frame().form);
  }
  return (heading(column).empty() ? "column " : "the column ") + column_label(column);
}

std::vector<std::string> Table::names_in(std::size_t column) const {
  if (const auto unfit = first_unfit_name(column)) {
    const auto [row, earlier] = *unfit;
    if (row == earlier) fail(row, column, "the name is missing");
    fail(row, column,
         fmt::format("duplicate name {}, first on line {}{}", excerpt(cell(row, column)),
                     line(earlier), columns() > 2 ? "; --name-column picks other names" : ""));
  }
  std::vector<std::string> names;
  names.reserve(rows());
  for (std::size_t row = 0; row < rows(); ++row) names.emplace_back(cell(row, column));
  return names;
}

std::vector<std::string> Table::headings(const std::vector<std::size_t>& columns) const {
  if (!has_header()) return {};
  std::unordered_map<std::string_view, std::size_t> column_of;
  std::vector<std::string> names;
  for (const std::size_t column : columns) {
    const std::string_view name = heading(column);
    if (name.empty()) file().fail(top_line(), fmt::format("column {} has no heading", column + 1));
    if (!column_of.emplace(name, column).second) {
      file().fail(top_line(), fmt::format("duplicate heading {}", excerpt(name)));
    }
    names.emplace_back(name);
  }
  return names;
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
  own.push_back(Parameter::choice("sum_by", "what one job is, in a report of tests",
                                  {"file", "suite", "class", "test"}));
  own.push_back(Parameter::text("sheet", "the name or number of a workbook's sheet"));
  own.push_back(
      Parameter::text("encoding", "the text's encoding, by iconv's name, such as CP1251"));
  return own;
}

std::vector<Parameter> with_pair_options(std::vector<Parameter> own) {
  own.push_back(Parameter::text("job_column", "the heading or number of the column of jobs"));
  own.push_back(
      Parameter::text("machine_column", "the heading or number of the column of machines"));
  return own;
}

Parameter column_option() {
  return Parameter::text("column", "the heading or number of the table's column to use, or all");
}

}  // namespace fairgrid
