#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <span>

#include "algorithms/core/names.hpp"
#include "io/render/document.hpp"
#include "io/text/escape.hpp"
#include "io/text/letters.hpp"

namespace fairgrid {
namespace {

using Texts = std::vector<std::string>;

/// A float cannot break, so a longer table goes on in another.
constexpr std::size_t most_rows_of_a_float = 36;
/// LaTeX holds only so many floats back.
constexpr std::size_t most_waiting_floats = 10;

/// As latex_text, with the signs that pdflatex has only in mathematics.
std::string typeset(std::string_view plain) {
  static const Texts signs{
      "µmu",    "±pm",     "†dagger", "‡ddagger", "≤leq",        "≥geq",   "×times", "∞infty",
      "αalpha", "βbeta",   "γgamma",  "δdelta",   "εvarepsilon", "ζzeta",  "ηeta",   "θtheta",
      "κkappa", "λlambda", "μmu",     "νnu",      "ξxi",         "πpi",    "ρrho",   "σsigma",
      "τtau",   "φvarphi", "χchi",    "ψpsi",     "ωomega",      "ΔDelta", "ΩOmega"};
  std::string text = latex_text(plain);
  for (std::size_t at = 0; (at = text.find(" '", at)) != text.npos;) text[at + 1] = '`';
  for (const std::string& sign : signs) {
    const std::size_t bytes = sign.find_first_of("abcdefghijklmnopqrstuvwxyzDO");
    for (std::size_t at = 0; (at = text.find(sign.data(), at, bytes)) != text.npos;)
      text.replace(at, bytes, "\\ensuremath{\\" + sign.substr(bytes) + '}');
  }
  return text;
}

double longest_time(const ReportTable& table, std::size_t column) {
  double longest = -1;
  for (const ReportTable::Row& row : table.rows) {
    const ReportTable::Figure& figure = row.figures[column];
    if (figure.is_time) longest = std::max(longest, std::abs(figure.estimate->value));
  }
  return longest;
}

/// Moves the unit of a column's times into its heading. They keep the unit of the table's longest
/// time, for the eye to compare them, unless they would vanish in it.
void share_unit(ReportTable& table, std::size_t column, double longest_of_all) {
  const double longest = longest_time(table, column);
  if (longest < 0) return;
  const auto scale_for = [](double time) {
    return time >= 1 || time == 0 ? 1 : time >= 1e-3 ? 1e3 : 1e6;
  };
  const double scale =
      scale_for(longest * scale_for(longest_of_all) >= 0.01 ? longest_of_all : longest);
  table.columns[column].name += scale == 1 ? " (s)" : scale == 1e3 ? " (ms)" : " (µs)";
  const int digits = longest * scale < 1 ? 3 : longest * scale < 100 ? 2 : 1;
  const double least = std::pow(10, -digits);
  const auto written = [&](double seconds) {
    const bool vanishes = seconds > 0 && seconds * scale < least / 2;
    return fmt::format("{}{:.{}f}", vanishes ? "<" : "", vanishes ? least : seconds * scale,
                       digits);
  };
  for (ReportTable::Row& row : table.rows) {
    ReportTable::Figure& figure = row.figures[column];
    if (!figure.is_time) continue;
    figure.text = written(figure.estimate->value);
    if (figure.estimate->margin) figure.text += " ± " + written(*figure.estimate->margin);
  }
}

std::string figure_latex(const ReportTable::Figure& figure) {
  std::string ours = figure.text == "-" ? "--" : typeset(figure.text);
  if (figure.estimate && ours.starts_with('-')) ours.replace(0, 1, "$-$");
  if (figure.is_best) ours = "\\textbf{" + ours + '}';
  if (!figure.marks.empty()) ours.insert(0, "\\textsuperscript{" + typeset(figure.marks) + '}');
  return ours +
         (figure.published.empty() ? "" : " {\\scriptsize(" + typeset(figure.published) + ")}");
}

std::string head_latex(const ReportTable& table) {
  std::string head;
  Texts cells(table.key_names.size());
  if (has_groups(table)) {
    std::string rules;
    for (std::size_t before = cells.size(); const auto& [heading, width] : column_groups(table)) {
      cells.push_back(fmt::format("\\multicolumn{{{}}}{{c}}{{{}}}", width, typeset(heading)));
      if (!heading.empty())
        rules += fmt::format("\\cmidrule(lr){{{}-{}}}", before + 1, before + width);
      before += width;
    }
    head = fmt::format("{} \\\\\n{}\n", join(cells, " & "), rules);
  }
  cells.clear();
  for (const std::string& key : table.key_names) cells.push_back(typeset(key));
  for (const ReportTable::Column& column : table.columns) cells.push_back(typeset(column.name));
  return head + join(cells, " & ") + " \\\\\n";
}

std::string tabular(const ReportTable& table, std::size_t first, std::size_t end) {
  std::string text = fmt::format(
      "\\resizebox{{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}}{{!}}{{%\n"
      "\\begin{{tabular}}{{{}{}}}\n\\toprule\n{}\\midrule\n",
      std::string(table.key_names.size(), 'l'), std::string(table.columns.size(), 'r'),
      head_latex(table));
  for (std::size_t row = first; row < end; ++row) {
    Texts cells;
    for (const std::string& key : table.rows[row].keys) cells.push_back(typeset(key));
    for (const ReportTable::Figure& figure : table.rows[row].figures)
      cells.push_back(figure_latex(figure));
    if (row > first && row + table.total_rows == table.rows.size()) text += "\\midrule\n";
    // The braces keep a row that starts with a parenthesis from being read as a rule's argument.
    text += fmt::format("{}{} \\\\\n", cells[0].starts_with('(') ? "{}" : "", join(cells, " & "));
  }
  return text + "\\bottomrule\n\\end{tabular}}\n";
}

std::string table_latex(ReportTable table, const Texts& warnings) {
  double longest = 0;
  for (std::size_t column = 0; column < table.columns.size(); ++column)
    longest = std::max(longest, longest_time(table, column));
  for (std::size_t column = 0; column < table.columns.size(); ++column)
    share_unit(table, column, longest);
  std::erase(table.notes, table.caption);
  table.notes.insert(table.notes.end(), warnings.begin(), warnings.end());
  const std::string caption = typeset(table.title +
                                      (table.caption.empty()        ? ""
                                       : table.title.ends_with('.') ? " "
                                                                    : ". ") +
                                      table.caption);
  const std::size_t rows = table.rows.size();
  const std::size_t floats =
      rows <= most_rows_of_a_float ? 1 : (rows - 1) / most_rows_of_a_float + 1;
  std::string text;
  for (std::size_t part = 0; part < floats; ++part) {
    text += "\\begin{table}[!htbp]\n\\centering\n";
    text += part == 0 ? fmt::format("\\caption{{{}}}\n\\label{{{}}}\n", caption, table.label)
                      : fmt::format("Table~\\ref{{{}}}, continued\\par\n", table.label);
    text += "\\smallskip\n" + tabular(table, rows * part / floats, rows * (part + 1) / floats);
    if (part + 1 == floats && !table.notes.empty()) {
      text += fmt::format("\\par\\smallskip{{\\footnotesize {}\\par}}\n",
                          typeset(join(table.notes, " ")));
    }
    text += "\\end{table}\n";
    if ((part + 1) % most_waiting_floats == 0) text += "\\clearpage\n";
  }
  return text;
}

std::string label_from(const std::string& words) {
  std::string label = "tab:";
  for (const char letter : lower_case(words)) {
    const bool is_plain = is_digit(letter) || (letter >= 'a' && letter <= 'z');
    if (is_plain || !label.ends_with('-')) label += is_plain ? letter : '-';
  }
  return label.ends_with('-') ? label.substr(0, label.size() - 1) : label;
}

std::string usual_label(const Document& report, const ReportTable& table) {
  const std::string title = table.title.substr(0, table.title.find(':'));
  return label_from(report.title + ' ' + (table.subject.empty() ? title : table.subject));
}

}  // namespace

std::string report_latex(const Document& report) {
  std::string text = "% Needs \\usepackage{booktabs}. With graphicx, wide tables shrink to fit.\n";
  text += "\\providecommand{\\resizebox}[3]{#3}\n";
  std::set<std::string> labels;
  for (ReportTable table : report.tables) {
    const std::string label = table.label.empty() ? usual_label(report, table) : table.label;
    table.label = label;
    for (int number = 2; !labels.insert(table.label).second; ++number)
      table.label = fmt::format("{}-{}", label, number);
    text += '\n' + table_latex(std::move(table), report.warnings);
    if (labels.size() % most_waiting_floats == 0) text += "\\clearpage\n";
  }
  return text;
}

}  // namespace fairgrid
