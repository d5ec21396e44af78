#include "io/table/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <numeric>
#include <unordered_map>

#include "algorithms/core/errors.hpp"

namespace fairgrid {

Table::Table(const TextFile& file, const Settings& options, TableShape shape, LongForm long_form)
    : file_(file),
      options_(options),
      layout_(find_layout(file, options, shape)),
      rows_(layout_.records.size() - layout_.first_row) {
  std::iota(rows_.begin(), rows_.end(), layout_.first_row);
  if (long_form == LongForm::allowed) {
    pairs_ = find_pairs();
    if (!pairs_ && options.has("job_column"))
      options_.set("name_column", options.text("job_column"));
  }
  if (pairs_) {
    name_column_ = pairs_->job;
    find_value_columns(TableShape::list);
    std::erase(value_columns_, pairs_->machine);
  } else {
    name_column_ = shape == TableShape::names ? given_column("job_column").value_or(0)
                                              : find_name_column(shape);
    find_value_columns(shape);
  }
  find_decimal_marks();
  if (shape == TableShape::list) settle_enclosing_folders();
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

std::string Table::column_label(std::size_t column) const {
  return heading(column).empty() ? std::to_string(column + 1) : excerpt(heading(column));
}

std::string Table::source_text(std::size_t column) const {
  if (!has_header() && columns() == (layout_.keys_name_rows ? 2 : 1)) {
    return std::string(layout_.form.empty() ? "a plain list" : layout_.form);
  }
  return (heading(column).empty() ? "column " : "the column ") + column_label(column);
}

void Table::fail(std::size_t row, std::size_t column, std::string_view cause) const {
  file_.fail(line(row), fmt::format("column {}: {}", column_label(column), cause));
}

/// Rows are dealt into buckets by their hash first, so that each bucket's search stays in the cache
/// and the time stays linear for millions of rows.
std::optional<std::pair<std::size_t, std::size_t>> Table::first_unfit_name(
    std::size_t column) const {
  struct Entry {
    std::uint32_t hash;
    std::uint32_t row;
  };
  constexpr std::size_t rows_a_bucket = 8192;
  std::vector<std::vector<Entry>> buckets(std::bit_ceil(rows() / rows_a_bucket + 1));
  for (auto& bucket : buckets) bucket.reserve(rows() / buckets.size() * 9 / 8);
  std::optional<std::pair<std::size_t, std::size_t>> first;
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
      } else if (!first || row < first->first) {
        first = {row, slots[slot].row};
      }
    }
  }
  return first;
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
    if (name.empty()) file_.fail(top_line(), fmt::format("column {} has no heading", column + 1));
    if (!column_of.emplace(name, column).second) {
      file_.fail(top_line(), fmt::format("duplicate heading {}", excerpt(name)));
    }
    names.emplace_back(name);
  }
  return names;
}

void Table::ask_about_counts(std::size_t one, std::size_t other) const {
  if (has_header() || columns() != 2 || rows() < 3 || !is_blank(layout_.delimiter) ||
      options_.has("skip_lines") || options_.has("header")) {
    return;
  }
  const auto first = plain_count(cell(0, 0));
  const auto second = plain_count(cell(0, 1));
  if ((first != one || second != other) && (first != other || second != one)) return;
  file_.fail(line(0), fmt::format("{} and {} could be data or count what follows; say --skip-lines "
                                  "{} for counts, or --header no for data",
                                  *first, *second, line(0)));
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
  own.push_back(Parameter::text("sheet", "the name or number of a workbook's sheet"));
  own.push_back(
      Parameter::text("encoding", "the text's encoding, by iconv's name, such as CP1251"));
  return own;
}

Parameter column_option() {
  return Parameter::text("column", "the heading or number of the table's column to use, or all");
}

}  // namespace fairgrid
