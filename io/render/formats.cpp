// A report as text, Markdown and CSV.
#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <map>

#include "algorithms/core/names.hpp"
#include "io/render/document.hpp"
#include "io/text/columns_of_text.hpp"
#include "io/text/escape.hpp"

namespace fairgrid {
namespace {

using Figure = ReportTable::Figure;
using Cells = std::vector<std::string>;

std::string full_name(const ReportTable::Column& column) {
  return column.group.empty() ? column.name : column.group + ' ' + column.name;
}

template <class Escape, class Show>
TextRows body(const ReportTable& table, Escape escape, Show show) {
  TextRows rows;
  for (const ReportTable::Row& row : table.rows) {
    Cells& cells = rows.emplace_back();
    for (const std::string& key : row.keys) cells.push_back(escape(key));
    for (std::size_t column = 0; column < row.figures.size(); ++column)
      cells.push_back(show(row.figures[column], column));
  }
  return rows;
}

template <class Escape, class Name>
Cells header(const ReportTable& table, Escape escape, Name name) {
  Cells cells;
  for (const std::string& key : table.key_names) cells.push_back(escape(key));
  for (const ReportTable::Column& column : table.columns)
    cells.push_back(escape(std::invoke(name, column)));
  return cells;
}

std::string table_text(const ReportTable& table) {
  // Published figures are padded to one width, so that ours stay in line.
  std::vector<std::size_t> widths(table.columns.size());
  for (const ReportTable::Row& row : table.rows) {
    for (std::size_t column = 0; column < widths.size(); ++column) {
      const std::string& published = row.figures[column].published;
      if (!published.empty()) widths[column] = std::max(widths[column], text_width(published) + 2);
    }
  }
  TextRows rows = body(table, one_line, [&](const Figure& figure, std::size_t column) {
    return fmt::format("{}{}{:<{}}", figure.marks + figure.text, figure.is_best ? '*' : ' ',
                       figure.published.empty() ? "" : '(' + figure.published + ')',
                       widths[column]);
  });
  Cells names = header(table, one_line, &ReportTable::Column::name);
  for (std::size_t column = 0; column < widths.size(); ++column) {
    std::string& name = names[table.key_names.size() + column];
    name += std::string(1 + (text_width(name) < 8 ? widths[column] : 0), ' ');
  }
  rows.insert(rows.begin(), names);
  if (const auto groups = column_groups(table); has_groups(table)) {
    Cells above(table.key_names.size());
    for (const auto& [heading, width] : groups) {
      above.push_back(heading);
      above.resize(above.size() + width - 1);
    }
    rows.insert(rows.begin(), above);
  }
  std::string text = one_line(table.title) + "\n\n" +
                     aligned(rows, std::string(table.key_names.size(), 'l') + 'r');
  for (const std::string& note : table.notes) text += "  " + one_line(note) + '\n';
  return text;
}

std::string table_markdown(const ReportTable& table) {
  TextRows rows = body(table, markdown_text, [](const Figure& figure, std::size_t) {
    const std::string ours = markdown_text(figure.marks + figure.text);
    return (figure.is_best ? "**" + ours + "**" : ours) +
           (figure.published.empty() ? "" : " (" + markdown_text(figure.published) + ')');
  });
  Cells rule(table.key_names.size(), "---");
  rule.resize(rule.size() + table.columns.size(), "---:");
  rows.insert(rows.begin(), {header(table, markdown_text, full_name), rule});
  std::string text = "## " + markdown_text(table.title) + "\n\n";
  for (const Cells& cells : rows) text += fmt::format("| {} |\n", join(cells, " | "));
  for (const std::string& note : table.notes) text += '\n' + markdown_text(note) + '\n';
  return text;
}

/// Empty if there are none.
std::string versions_line(const Document& report) {
  std::map<std::string, Cells> labels;
  for (const auto& [label, version] : report.versions) labels[version].push_back(label);
  Cells parts;
  for (const auto& [version, own] : labels) parts.push_back(join(own, ", ") + ": " + version);
  return parts.empty() ? "" : "Versions: " + join(parts, "; ");
}

std::string table_csv(const ReportTable& table) {
  const auto any = [&](std::size_t column, auto holds) {
    return std::ranges::any_of(
        table.rows, [&](const ReportTable::Row& row) { return holds(row.figures[column]); });
  };
  const auto number = [](std::optional<double> value) {
    return value ? fmt::format("{}", *value) : "";
  };
  TextRows rows(table.rows.size() + 1);
  const auto add_column = [&](const std::string& name, auto cell) {
    rows[0].push_back(csv_text(name));
    for (std::size_t row = 0; row < table.rows.size(); ++row)
      rows[row + 1].push_back(cell(table.rows[row]));
  };
  for (std::size_t key = 0; key < table.key_names.size(); ++key) {
    add_column(table.key_names[key], [&](const auto& row) {
      return row.keys[key] == "-" ? "" : csv_text(row.keys[key]);
    });
  }
  for (std::size_t column = 0; column < table.columns.size(); ++column) {
    const std::string name = full_name(table.columns[column]);
    add_column(name, [&](const auto& row) {
      return row.figures[column].estimate ? number(row.figures[column].estimate->value) : "";
    });
    if (any(column,
            [](const Figure& figure) { return figure.estimate && figure.estimate->margin; })) {
      add_column(name + " margin", [&](const auto& row) {
        return number(row.figures[column].estimate.value_or(Estimate{}).margin);
      });
    }
    if (any(column, [](const Figure& figure) { return !figure.published.empty(); })) {
      add_column(name + " published",
                 [&](const auto& row) { return csv_text(row.figures[column].published); });
    }
  }
  std::string text;
  for (const Cells& cells : rows) text += fmt::format("{}\n", join(cells, ","));
  return text;
}

}  // namespace

std::vector<std::pair<std::string, std::size_t>> column_groups(const ReportTable& table) {
  std::vector<std::pair<std::string, std::size_t>> groups;
  for (const ReportTable::Column& column : table.columns) {
    if (groups.empty() || groups.back().first != column.group) groups.emplace_back(column.group, 0);
    ++groups.back().second;
  }
  return groups;
}

bool has_groups(const ReportTable& table) {
  return std::ranges::any_of(table.columns, [](const auto& one) { return !one.group.empty(); });
}

std::string report_text(const Document& report) {
  std::string text = one_line(report.summary) + ". A * marks the best.\n";
  for (const std::string& warning : report.warnings) text += "Warning: " + one_line(warning) + '\n';
  if (!report.findings.empty()) text += '\n';
  for (const std::string& sentence : report.findings) text += one_line(sentence) + '\n';
  for (const ReportTable& table : report.tables) text += '\n' + table_text(table);
  if (!report.versions.empty()) text += '\n' + one_line(versions_line(report)) + '\n';
  return text;
}

std::string report_markdown(const Document& report) {
  std::string text = fmt::format("# {}\n\n{}. The best is in bold.\n", markdown_text(report.title),
                                 markdown_text(report.summary));
  for (const std::string& warning : report.warnings)
    text += "\n> **Warning:** " + markdown_text(warning) + '\n';
  if (!report.findings.empty()) text += '\n' + markdown_text(join(report.findings, " ")) + '\n';
  for (const ReportTable& table : report.tables) text += '\n' + table_markdown(table);
  if (!report.versions.empty()) text += '\n' + markdown_text(versions_line(report)) + '\n';
  return text;
}

std::string report_csv(const Document& report) {
  if (report.tables.size() == 1) return table_csv(report.tables[0]);
  Cells blocks;
  for (const ReportTable& table : report.tables)
    blocks.push_back(csv_text(table.title) + '\n' + table_csv(table));
  return join(blocks, "\n");
}

}  // namespace fairgrid
