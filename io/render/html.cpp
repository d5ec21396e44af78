#include <fmt/format.h>

#include <span>
#include <sstream>

#include "algorithms/core/names.hpp"
#include "algorithms/core/utf8.hpp"
#include "io/render/document.hpp"
#include "io/render/page_style.hpp"
#include "io/text/escape.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

// Past this, a page is too heavy to open and too long to read.
constexpr std::size_t most_figures = 20'000;

constexpr std::size_t leading_charts = 2;

std::string cell(std::string_view tag, std::string_view kind, std::string_view text) {
  return fmt::format(R"(<{0} class="{1}">{2}</{0}>)", tag, kind, html_text(text));
}

/// Sorting leaves the foot alone.
std::string table_of(std::string_view head, std::string_view rows, const std::string& foot = "") {
  return fmt::format(
      "<div class=\"scroll\"><table>\n<thead>{}</thead>\n<tbody>\n{}</tbody>{}</table></div>\n",
      head, rows, foot.empty() ? "" : "<tfoot>" + foot + "</tfoot>");
}

/// A long key may break, so that the figures beside it stay in sight.
std::string key_cell(std::string_view text) {
  constexpr std::size_t longest_whole_key = 24;
  return cell("td", text.size() > longest_whole_key ? "prose" : "key", text);
}

std::string note(std::string_view text) { return cell("p", "note", text) + '\n'; }

std::string head_of(const ReportTable& table) {
  std::string head;
  if (const auto groups = column_groups(table); has_groups(table)) {
    head = "<tr>";
    for (std::size_t key = 0; key < table.key_names.size(); ++key) head += "<th></th>";
    for (const auto& [heading, width] : groups) {
      head += fmt::format(R"(<th colspan="{}" class="{}">{}</th>)", width,
                          heading.empty() ? "" : "group", html_text(heading));
    }
    head += "</tr>";
  }
  head += "<tr>";
  for (const std::string& key : table.key_names) head += cell("th", "key", key);
  for (const ReportTable::Column& column : table.columns)
    head += "<th>" + html_text(column.name) + "</th>";
  return head + "</tr>";
}

/// The script sorts a cell that shows more than a number by its `data-value`.
std::string figure_html(const ReportTable::Figure& figure) {
  const bool is_bare = figure.published.empty() && figure.marks.empty() &&
                       figure.text.find_first_not_of("-.0123456789") == std::string::npos;
  const std::string value = figure.estimate ? fmt::format("{:.9g}", figure.estimate->value) : "";
  const std::string ours =
      figure.text != "-" || figure.published.empty() ? html_text(figure.marks + figure.text) : "";
  return fmt::format(
      "<td{}>{}{}</td>", is_bare ? "" : " data-value=\"" + value + '"',
      figure.is_best ? "<b>" + ours + "</b>" : ours,
      figure.published.empty() ? "" : " <small>(" + html_text(figure.published) + ")</small>");
}

std::string table_html(const ReportTable& table, std::size_t number) {
  const std::size_t width = table.key_names.size() + table.columns.size();
  const std::size_t shown = std::min(table.rows.size(), most_figures / width + 1);
  const auto rows_html = [](std::span<const ReportTable::Row> rows) {
    std::string text;
    for (const ReportTable::Row& row : rows) {
      text += "<tr>";
      for (const std::string& key : row.keys) text += key_cell(key);
      for (const ReportTable::Figure& figure : row.figures) text += figure_html(figure);
      text += "</tr>\n";
    }
    return text;
  };
  const std::span rows(table.rows);
  std::string html =
      fmt::format("<h3 id=\"table-{}\">{}</h3>\n", number, html_text(table.title)) +
      table_of(head_of(table),
               rows_html(rows.first(std::min(shown, rows.size() - table.total_rows))),
               rows_html(rows.last(table.total_rows)));
  std::vector<std::string> notes = table.notes;
  if (shown < table.rows.size()) {
    notes.push_back(
        fmt::format("These are the first {} of {} rows; the other formats have them all.", shown,
                    table.rows.size()));
  }
  return notes.empty() ? html : html + note(join(notes, " "));
}

std::string preformatted(std::string_view text) {
  std::string html = "<pre>";
  std::istringstream lines{std::string(text)};
  for (std::string line; std::getline(lines, line);) html += html_text(line) + '\n';
  return html + "</pre>\n";
}

std::string log_html(const Appendix::Failure& failure) {
  std::string html = fmt::format("<section class=\"log\" id=\"log-{}\"><h3>The log of {}</h3>\n",
                                 failure.run, html_text(failure.what));
  if (!failure.output.empty()) html += note("Standard output") + preformatted(failure.output);
  if (!failure.errors.empty()) html += note("Standard error") + preformatted(failure.errors);
  return html + "<p><a href=\"#failures\">Back to the failures</a></p></section>\n";
}

std::string failures_html(const Appendix& appendix) {
  if (appendix.failures == 0) return "<p>No run failed.</p>\n";
  std::string rows;
  std::string logs;
  for (const Appendix::Failure& failure : appendix.first_failures) {
    const bool has_log = !failure.output.empty() || !failure.errors.empty();
    if (has_log) logs += log_html(failure);
    rows += "<tr>" + cell("td", "key", failure.run) +
            (has_log ? fmt::format(R"(<td class="key"><a href="#log-{}">log</a></td>)", failure.run)
                     : cell("td", "key", "-")) +
            cell("td", "prose", failure.what) + cell("td", "key", failure.status) +
            cell("td", "prose", failure.message) + "</tr>\n";
  }
  std::string head;
  for (const char* name : {"run", "log", "what", "status", "message"})
    head += cell("th", "key", name);
  return table_of("<tr>" + head + "</tr>", rows) +
         note(fmt::format("{} of {}. 'fairgrid replay FILE.h5 RUN' does one again.",
                          appendix.first_failures.size(),
                          count_text(appendix.failures, "failed run"))) +
         logs;
}

std::string versions_html(const Document& report) {
  std::string rows;
  for (const auto& [label, version] : report.versions)
    rows += "<tr>" + key_cell(label) + cell("td", "prose", version) + "</tr>\n";
  const std::string head = cell("th", "key", "algorithm") + cell("th", "key", "version");
  return rows.empty() ? "" : table_of("<tr>" + head + "</tr>", rows) + "<p></p>\n";
}

std::string provenance_html(const Appendix& appendix) {
  std::string head;
  for (const char* name : {"started", "finished", "ranks", "CPU", "Slurm job", "build"})
    head += cell("th", "key", name);
  std::string rows;
  for (const Launch& launch : appendix.launches) {
    rows += "<tr>" + cell("td", "key", launch.started) +
            cell("td", "key", launch.finished.empty() ? "killed" : launch.finished) +
            cell("td", "key", std::to_string(launch.ranks)) + cell("td", "key", launch.cpu_model) +
            cell("td", "key", launch.slurm_job.empty() ? "-" : launch.slurm_job) +
            cell("td", "prose",
                 fmt::format("fairgrid {} ({}), {}, {}{}{}", launch.version, launch.commit,
                             launch.compiler, launch.flags, launch.libraries.empty() ? "" : "; ",
                             launch.libraries)) +
            "</tr>\n";
  }
  return table_of("<tr>" + head + "</tr>", rows) + "<details><summary>The job file</summary>" +
         preformatted(utf8_part(appendix.job_text, 0, 200'000)) + "</details>\n";
}

std::string charts_html(std::span<const DrawnChart> charts) {
  std::string html = "<div class=\"plots\">\n";
  for (const auto& [chart, svg] : charts) {
    html +=
        fmt::format("<figure id=\"plot-{}\"><h3>{}</h3>\n{}<figcaption>{}</figcaption></figure>\n",
                    chart.name, html_text(chart.title),
                    svg.substr(std::min(svg.find("<svg"), svg.size())), html_text(chart.caption));
  }
  return html + "</div>\n";
}

std::string contents_html(const Document& report, std::span<const DrawnChart> later_charts) {
  std::string html = "<nav><h2>Contents</h2><ul>\n";
  const auto link = [&](const std::string& target, std::string_view title) {
    html += fmt::format("<li><a href=\"#{}\">{}</a></li>\n", target, html_text(title));
  };
  for (std::size_t number = 1; number < report.tables.size(); ++number)
    link(fmt::format("table-{}", number), report.tables[number].title);
  for (const DrawnChart& drawn : later_charts)
    link("plot-" + drawn.chart.name, "Plot: " + drawn.chart.title);
  link("failures", "Failures");
  link("provenance", "Provenance");
  return html + "</ul></nav>\n";
}

/// The first screen: the findings, every warning, the first table and the most telling plots.
std::string lead_html(const Document& report, const Appendix& appendix,
                      std::span<const DrawnChart> charts) {
  std::string html;
  const auto warn = [&](std::span<const std::string> warnings) {
    for (const std::string& warning : warnings) html += cell("p", "warning", warning) + '\n';
  };
  warn(std::span(report.warnings).first(report.alarms));
  if (!report.findings.empty()) html += cell("p", "findings", join(report.findings, " ")) + '\n';
  warn(std::span(report.warnings).subspan(report.alarms));
  if (appendix.failures > 0) {
    html += fmt::format("<p class=\"warning\"><a href=\"#failures\">{} failed.</a></p>\n",
                        count_text(appendix.failures, "run"));
  }
  html += table_html(report.tables.at(0), 0);
  return html + (charts.empty() ? note("There are no plots. They need gnuplot, and finished runs.")
                                : charts_html(charts));
}

}  // namespace

std::string report_html(const Document& report, const Appendix& appendix) {
  std::string html = fmt::format(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{0}</title><style>{1}</style></head><body>
<h1>{0}</h1>
<p class="summary">{2}. The best is in bold.</p>
)",
                                 html_text(report.title), page_style, html_text(report.summary));
  const std::span<const DrawnChart> charts = appendix.charts;
  const auto later_charts = charts.subspan(std::min(leading_charts, charts.size()));
  html += lead_html(report, appendix, charts.first(charts.size() - later_charts.size()));
  html += contents_html(report, later_charts);
  if (report.tables.size() > 1) html += "<h2 id=\"tables\">Tables</h2>\n";
  for (std::size_t number = 1; number < report.tables.size(); ++number)
    html += table_html(report.tables[number], number);
  if (!later_charts.empty())
    html += "<h2 id=\"plots\">More plots</h2>\n" + charts_html(later_charts);
  return html + "<h2 id=\"failures\">Failures</h2>\n" + failures_html(appendix) +
         "<h2 id=\"provenance\">Provenance</h2>\n" + versions_html(report) +
         provenance_html(appendix) + "<script>" + page_script + "</script></body></html>\n";
}

}  // namespace fairgrid
