#include "io/table/table_frame.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/table/blank_separated.hpp"
#include "io/table/delimiter.hpp"
#include "io/table/json_table.hpp"
#include "io/table/markdown_table.hpp"
#include "io/table/measure.hpp"
#include "io/table/table_top.hpp"
#include "io/table/timings.hpp"
#include "io/text/json.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

/// Whether the rows after the first are all as wide, and each begins with its number.
bool has_numbered_rows(const Records& records) {
  for (std::size_t row = 2; row < records.size(); ++row) {
    if (records.width(row) != records.width(1) ||
        !is_successor(records.cell(row - 1, 0), records.cell(row, 0))) {
      return false;
    }
  }
  return records.size() > 2 && records.width(1) > 1 && plain_count(records.cell(1, 0)) <= 1U;
}

/// Numbers alone, in one row or in rows of unequal length.
bool is_bare_list(const Records& records, Delimiter delimiter) {
  bool ragged = false;
  for (std::size_t row = 0; row < records.size(); ++row) {
    ragged = ragged || records.width(row) != records.width(0);
  }
  if (records.size() > 1 && (!ragged || delimiter != Delimiter::space)) return false;
  for (std::size_t row = 0; row < records.size(); ++row) {
    for (std::size_t column = 0; column < records.filled_width(row); ++column) {
      const std::string_view cell = records.cell(row, column);
      if (!is_amount(cell) && !is_failed_number(cell)) return false;
    }
  }
  return !has_numbered_rows(records);
}

/// Whether some row near the top has a heading for each word of all the later rows.
bool heads_every_word(const Records& records) {
  std::size_t row = records.size() - 1;
  for (; row > 0 && records.width(row - 1) == records.width(row); --row) {
    if (heads_names(records.cell(row - 1, 0))) return true;
  }
  return false;
}

/// Text that is typed or printed in columns often has no heading above the names.
bool lacks_corner(const TableFrame& frame) {
  const Records& records = frame.records;
  return frame.header_row && is_blank(frame.delimiter) &&
         records.width(*frame.header_row) + 1 == records.width(frame.first_row) &&
         !heads_names(records.cell(*frame.header_row, 0)) &&
         !is_quantity(records.cell(frame.first_row, 0));
}

void find_columns(const TextFile& file, TableFrame& frame) {
  const Records& records = frame.records;
  const std::size_t top = frame.header_row.value_or(frame.first_row);
  const std::size_t needed = records.filled_width(top);
  const std::size_t allowed = frame.header_row ? needed : records.width(top);
  std::vector<bool> used(allowed);
  for (std::size_t row = top; row < records.size(); ++row) {
    const std::size_t filled = records.filled_width(row);
    if (records.width(row) < needed || filled > allowed) {
      const char* hint = is_blank(frame.delimiter) ? "; put names with blanks in quotes" : "";
      file.fail(records.line(row),
                fmt::format("this row has {}, but line {} has {}{}{}",
                            count_text(filled > allowed ? filled : records.width(row), "cell"),
                            records.line(top), needed, hint,
                            row == top + 1 ? "; --skip-lines passes over titles" : ""));
    }
    for (std::size_t column = 0; column < filled; ++column) {
      if (!records.cell(row, column).empty()) used[column] = true;
    }
  }
  for (std::size_t column = 0; column < allowed; ++column) {
    if (used[column]) frame.columns.push_back(column);
  }
}

bool has_letters(std::string_view text) {
  return std::ranges::any_of(
      text, [](unsigned char byte) { return byte > '9' || (byte > ' ' && byte < '.'); });
}

bool takes_all_cells(const Settings& options, TableShape shape) {
  return shape == TableShape::list && options.has("column") && options.text("column") == "all";
}

TableFrame delimited_frame(const TextFile& file, const Settings& options, TableShape shape) {
  TableFrame frame{.delimiter = choose_delimiter(file, options, shape)};
  Records& records = frame.records = Records(file, frame.delimiter, skipped_lines(options));
  if (records.size() == 0) file.fail(1, "the table is empty");
  const bool all_cells = takes_all_cells(options, shape);
  if (frame.delimiter == Delimiter::space && shape != TableShape::names && !all_cells &&
      has_letters(file.text) && !heads_every_word(records)) {
    records = with_words_joined(file, records);
    if (records.size() == 0) file.fail(1, "the table is empty");
  }
  if (all_cells || (shape == TableShape::list && is_bare_list(records, frame.delimiter))) {
    if (!all_cells && records.size() > 1) {
      file.note(records.line(0), "the rows differ in length, so they are taken for one list");
    }
    records.flatten();
  }
  find_top(file, options, shape, frame);
  return frame;
}

TableFrame frame_of_any_form(const TextFile& file, const Settings& options, TableShape shape) {
  if (auto timings = shape == TableShape::list ? timings_frame(file, options) : std::nullopt)
    return std::move(*timings);
  if (looks_like_json(file) && !options.has("delimiter")) {
    TableFrame frame = json_frame(file, shape);
    if (frame.form != json_rows_form) return frame;
    if (takes_all_cells(options, shape)) frame.records.flatten();
    find_top(file, options, shape, frame);
    return frame;
  }
  auto markdown = takes_all_cells(options, shape) ? std::nullopt : markdown_frame(file, options);
  return markdown && markdown->records.size() > 0 ? std::move(*markdown)
                                                  : delimited_frame(file, options, shape);
}

}  // namespace

void ask_about(const TextFile& file, std::size_t line, std::string_view question) {
  throw Question(fmt::format("{}:{}: {}", file.name, line, question));
}

std::size_t skipped_lines(const Settings& options) {
  return options.has("skip_lines") ? options.integer("skip_lines") : 0;
}

TableFrame find_frame(const TextFile& file, const Settings& options, TableShape shape) {
  TableFrame frame = frame_of_any_form(file, options, shape);
  Records& records = frame.records;
  if (frame.first_row == records.size()) {
    file.fail(records.line(records.size() - 1), "the table has a header but no rows");
  }
  if (lacks_corner(frame)) records.indent(*frame.header_row);
  find_columns(file, frame);
  if (shape != TableShape::list && frame.columns.size() < 2) {
    file.fail(records.line(frame.first_row), "the table needs at least two columns");
  }
  return frame;
}

}  // namespace fairgrid
