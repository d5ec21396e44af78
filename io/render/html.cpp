#include <fmt/format.h>
#include <fmt/ranges.h>

#include <span>
#include <sstream>

#include "algorithms/core/utf8.hpp"
#include "io/render/document.hpp"
#include "io/text/escape.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

// Past this, a page is too heavy to open and too long to read.
constexpr std::size_t most_figures = 20'000;

constexpr const char* style_sheet = R"(
body { font: 15px/1.5 system-ui, sans-serif; color: #1b1f24; background: #fff;
       max-width: 76rem; margin: 2rem auto; padding: 0 1.5rem; }
h1 { margin: 0; } h2 { margin-top: 2.5rem; border-bottom: 1px solid #d0d7de; }
h3 { font-size: 1rem; margin: 1.8rem 0 .4rem; }
nav a { margin-right: 1rem; color: #0b5cad; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums;
        border-top: 2px solid; border-bottom: 2px solid; }
th, td { padding: .2rem .7rem; text-align: right; white-space: nowrap; vertical-align: top; }
thead tr:last-child { border-bottom: 1px solid; } tbody tr:nth-child(even) { background: #f4f6f8; }
.key { text-align: left; } .prose { text-align: left; white-space: normal; overflow-wrap: anywhere; }
.group { text-align: center; border-bottom: 1px solid #8c959f; border-left: .7rem solid #fff; }
small, .note, figcaption { color: #57606a; } .note, figcaption { font-size: .85rem; margin: .3rem 0; }
.warning { background: #fff4ce; border-left: 4px solid #bf8700; padding: .4rem .8rem; }
.plots { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(32rem, 100%), 1fr)); gap: 1.5rem; }
figure { margin: 0; } svg { width: 100%; height: auto; max-width: 44rem; }
pre { background: #f4f6f8; padding: 1rem; overflow-x: auto; }
)";

std::string cell(std::string_view tag, std::string_view kind, std::string_view text) {
  return fmt::format(R"(<{0} class="{1}">{2}</{0}>)", tag, kind, html_text(text));
}

std::string table_of(std::string_view head, std::string_view rows) {
  return fmt::format(
      "<div class=\"scroll\"><table>\n<thead>{}</thead>\n<tbody>\n{}</tbody></table></div>\n", head,
      rows);
}

std::string note(std::string_view text) { return cell("p", "note", text) + '\n'; }

std::string head_of(const ReportTable& table) {
  std::string head;
  if (const auto groups = column_groups(table); groups.size() > 1) {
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

std::string table_html(const ReportTable& table) {
  const std::size_t shown = std::min(table.rows.size(), most_figures / table.columns.size() + 1);
  std::string rows;
  for (const ReportTable::Row& row : std::span(table.rows).first(shown)) {
    rows += "<tr>";
    for (const std::string& key : row.keys) rows += cell("td", "key", key);
    for (const ReportTable::Figure& figure : row.figures) {
      const std::string ours =
          figure.estimate || figure.published.empty() ? html_text(figure.text) : "";
      rows += fmt::format(
          "<td>{}{}</td>", figure.is_best ? "<b>" + ours + "</b>" : ours,
          figure.published.empty() ? "" : " <small>(" + html_text(figure.published) + ")</small>");
    }
    rows += "</tr>\n";
  }
  std::string html = "<h3>" + html_text(table.title) + "</h3>\n" + table_of(head_of(table), rows);
  std::vector<std::string> notes = table.notes;
  if (shown < table.rows.size()) {
    notes.push_back(
        fmt::format("These are the first {} of {} rows; the other formats have them all.", shown,
                    table.rows.size()));
  }
  return notes.empty() ? html : html + note(fmt::format("{}", fmt::join(notes, " ")));
}

std::string failures_html(const Appendix& appendix) {
  if (appendix.failures == 0) return "<p>No run failed.</p>\n";
  std::string rows;
  for (const auto& [run, what, status, message] : appendix.first_failures) {
    rows += "<tr>" + cell("td", "key", run) + cell("td", "prose", what) +
            cell("td", "key", status) + cell("td", "prose", message) + "</tr>\n";
  }
  std::string head;
  for (const char* name : {"run", "what", "status", "message"}) head += cell("th", "key", name);
  return table_of("<tr>" + head + "</tr>", rows) +
         note(fmt::format("{} of {}. 'fairgrid replay FILE.h5 RUN' does one again.",
                          appendix.first_failures.size(),
                          count_text(appendix.failures, "failed run")));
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
                 fmt::format("fairgrid {} ({}), {}, {}", launch.version, launch.commit,
                             launch.compiler, launch.flags)) +
            "</tr>\n";
  }
  std::string job;
  std::istringstream text(std::string(utf8_part(appendix.job_text, 0, 200'000)));
  for (std::string line; std::getline(text, line);) job += html_text(line) + '\n';
  return table_of("<tr>" + head + "</tr>", rows) + "<details><summary>The job file</summary><pre>" +
         job + "</pre></details>\n";
}

}  // namespace

std::string report_html(const Document& report, const Appendix& appendix) {
  std::string html = fmt::format(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{0}</title><style>{1}</style></head><body>
<h1>{0}</h1>
<p>{2}. The best is in bold.</p>
<nav><a href="#tables">Tables</a><a href="#plots">Plots</a><a href="#failures">Failures</a><a href="#provenance">Provenance</a></nav>
)",
                                 html_text(report.title), style_sheet, html_text(report.summary));
  for (const std::string& warning : report.warnings) html += cell("p", "warning", warning) + '\n';
  html += "<h2 id=\"tables\">Tables</h2>\n";
  for (const ReportTable& table : report.tables) html += table_html(table);
  html += "<h2 id=\"plots\">Plots</h2>\n<div class=\"plots\">\n";
  for (const auto& [chart, svg] : appendix.charts) {
    html += fmt::format("<figure><h3>{}</h3>\n{}<figcaption>{}</figcaption></figure>\n",
                        html_text(chart.title), svg.substr(std::min(svg.find("<svg"), svg.size())),
                        html_text(chart.caption));
  }
  if (appendix.charts.empty())
    html += "<p>There are none. Plots need gnuplot, and finished runs.</p>\n";
  return html + "</div>\n<h2 id=\"failures\">Failures</h2>\n" + failures_html(appendix) +
         "<h2 id=\"provenance\">Provenance</h2>\n" + provenance_html(appendix) + "</body></html>\n";
}

}  // namespace fairgrid
