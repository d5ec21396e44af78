// A report as text, Markdown, LaTeX and CSV.
#include <fmt/format.h>

#include <algorithm>
#include <functional>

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
    return fmt::format("{}{}{:<{}}", figure.text, figure.is_best ? '*' : ' ',
                       figure.published.empty() ? "" : '(' + figure.published + ')',
                       widths[column]);
  });
  Cells names = header(table, one_line, &ReportTable::Column::name);
  for (std::size_t column = 0; column < widths.size(); ++column) {
    std::string& name = names[table.key_names.size() + column];
    name += std::string(1 + (text_width(name) < 8 ? widths[column] : 0), ' ');
  }
  rows.insert(rows.begin(), names);
  if (const auto groups = column_groups(table); groups.size() > 1) {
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
    const std::string ours = markdown_text(figure.text);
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

std::string latex_group_row(const ReportTable& table) {
  const auto groups = column_groups(table);
  if (groups.size() < 2) return "";
  Cells cells(table.key_names.size());
  std::string rules;
  std::size_t before = cells.size();
  for (const auto& [heading, width] : groups) {
    cells.push_back(fmt::format("\\multicolumn{{{}}}{{c}}{{{}}}", width, latex_text(heading)));
    if (!heading.empty())
      rules += fmt::format("\\cmidrule(lr){{{}-{}}}", before + 1, before + width);
    before += width;
  }
  return fmt::format("{} \\\\\n{}\n", join(cells, " & "), rules);
}

std::string table_latex(const ReportTable& table, const Cells& warnings) {
  const TextRows rows = body(table, latex_text, [](const Figure& figure, std::size_t) {
    const std::string ours = figure.estimate ? latex_text(figure.text) : "--";
    return (figure.is_best ? "\\textbf{" + ours + '}' : ours) +
           (figure.published.empty() ? ""
                                     : " {\\scriptsize(" + latex_text(figure.published) + ")}");
  });
  std::string text = fmt::format(
      "\\begin{{table}}[!htbp]\n\\centering\n\\caption{{{}}}\n\\smallskip\n"
      "\\resizebox{{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}}{{!}}{{%\n"
      "\\begin{{tabular}}{{{}{}}}\n\\toprule\n{}{} \\\\\n\\midrule\n",
      latex_text(table.title), std::string(table.key_names.size(), 'l'),
      std::string(table.columns.size(), 'r'), latex_group_row(table),
      join(header(table, latex_text, &ReportTable::Column::name), " & "));
  // The braces keep a row that starts with a parenthesis from being read as a rule's argument.
  for (const Cells& cells : rows)
    text += fmt::format("{}{} \\\\\n", cells[0].starts_with('(') ? "{}" : "", join(cells, " & "));
  text += "\\bottomrule\n\\end{tabular}}\n";
  Cells notes = table.notes;
  notes.insert(notes.end(), warnings.begin(), warnings.end());
  if (!notes.empty()) {
    text +=
        fmt::format("\\par\\smallskip{{\\footnotesize {}\\par}}\n", latex_text(join(notes, " ")));
  }
  return text + "\\end{table}\n";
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

std::string report_text(const Document& report) {
  std::string text = one_line(report.summary) + ". A * marks the best.\n";
  for (const std::string& warning : report.warnings) text += "Warning: " + one_line(warning) + '\n';
  if (!report.findings.empty()) text += '\n';
  for (const std::string& sentence : report.findings) text += one_line(sentence) + '\n';
  for (const ReportTable& table : report.tables) text += '\n' + table_text(table);
  return text;
}

std::string report_markdown(const Document& report) {
  std::string text = fmt::format("# {}\n\n{}. The best is in bold.\n", markdown_text(report.title),
                                 markdown_text(report.summary));
  for (const std::string& warning : report.warnings)
    text += "\n> **Warning:** " + markdown_text(warning) + '\n';
  if (!report.findings.empty()) text += '\n' + markdown_text(join(report.findings, " ")) + '\n';
  for (const ReportTable& table : report.tables) text += '\n' + table_markdown(table);
  return text;
}

std::string report_latex(const Document& report) {
  std::string text = "% Needs \\usepackage{booktabs}. With graphicx, wide tables shrink to fit.\n";
  text += "\\providecommand{\\resizebox}[3]{#3}\n";
  for (const ReportTable& table : report.tables) text += '\n' + table_latex(table, report.warnings);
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
