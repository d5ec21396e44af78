// `report`, `compare` and `export`, which need nothing but a results file.
#include "engine/analysis/report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <iostream>

#include "engine/analysis/changes.hpp"
#include "engine/analysis/charts.hpp"
#include "engine/analysis/comparison.hpp"
#include "engine/analysis/table_keys.hpp"
#include "engine/cli/commands.hpp"
#include "engine/launch/stale_rows.hpp"
#include "io/job/selection.hpp"
#include "io/render/times.hpp"
#include "io/results/export.hpp"
#include "io/results/journal.hpp"
#include "io/system/posix_file.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

/// Splits at the commas that stand outside parentheses, since a label may hold some.
Words comma_list(std::string_view text) {
  Words words(text.empty() ? 0 : 1);
  int depth = 0;
  for (const char letter : text) {
    depth += (letter == '(' ? 1 : 0) - (letter == ')' ? 1 : 0);
    if (letter == ',' && depth == 0) {
      words.emplace_back();
    } else {
      words.back() += letter;
    }
  }
  return words;
}

std::optional<TableSpec> requested_table(const Job& job, const ReportOptions& options) {
  if (options.table.empty() && options.where.empty()) return std::nullopt;
  TableSpec table;
  for (const auto& [key, text] : options.table) {
    if (const auto word = table_words.find(key); word != table_words.end())
      table.*word->second = text;
    if (const auto list = table_lists.find(key); list != table_lists.end())
      table.*list->second = comma_list(text);
    if (key == "digits")
      table.digits = std::get<std::int64_t>(Parameter::integer(key, "", 0, 15).parse(text));
    if (key == "shift") table.shift = std::get<double>(shift_parameter().parse(text));
  }
  if (!options.titles.empty())
    throw InputError(
        "--table picks among the job's tables, and the other options ask for a new one");
  std::erase(table.by, "algorithm");  // The algorithms are the columns already.
  for (const std::string& setting : options.where) {
    const auto [key, values] = split_setting(setting);
    table.where.push_back({key, comma_list(values)});
  }
  for (const auto& [key, text] : options.table) validate_table_key(job, table, key);
  validate_table_key(job, table, "where");
  return table;
}

std::string chosen_format(const MaybeText& format, const MaybeText& output,
                          const std::string& input,
                          const std::map<std::string, std::string>& by_ending, const char* usual) {
  if (std::error_code absent; output && std::filesystem::equivalent(*output, input, absent)) {
    throw InputError("-o names the results file, which would be overwritten");
  }
  const auto implied = by_ending.find(std::filesystem::path(output.value_or("")).extension());
  return format.value_or(implied == by_ending.end() ? usual : implied->second);
}

std::vector<DrawnChart> draw_charts(const Dataset& data, const ReportOptions& options,
                                    const TableSpec& selection) {
  std::vector<DrawnChart> drawn;
  bool has_gnuplot = true;
  for (Chart& chart :
       make_charts(data.where(selection.where), options.scatter, selection.algorithms)) {
    const std::filesystem::path stem =
        std::filesystem::path(options.plots.value_or("")) / chart.name;
    if (options.plot_sources) {
      write_file(beside(stem, ".dat"), chart_data(chart));
      write_file(beside(stem, ".gp"), chart_script(chart));
    }
    std::optional<std::string> svg = draw(chart, ImageFormat::svg);
    has_gnuplot = svg.has_value();
    if (!svg) continue;
    if (options.plots) {
      write_file(beside(stem, ".svg"), *svg);
      write_file(beside(stem, ".pdf"), draw(chart, ImageFormat::pdf).value());
    }
    drawn.push_back({std::move(chart), std::move(*svg)});
  }
  if (!has_gnuplot)
    remark("There are no plots: install gnuplot (on Debian, the package gnuplot-nox).");
  return drawn;
}

void warn_of_stale_rows(const ResultsFile& file, std::vector<std::string>& warnings) {
  std::string stale = StaleRows::of_stored_job(file.path(), file.job()).text();
  if (!stale.empty()) warnings.push_back(std::move(stale));
}

Dataset dataset_of(const ResultsFile& file, const MaybeText& at) {
  return at ? Dataset(file).as_of(parse_duration(*at)) : Dataset(file);
}

std::vector<std::string> all_warnings(const ResultsFile& file, const Dataset& data) {
  std::vector<std::string> warnings = warnings_for(file, data);
  warn_of_stale_rows(file, warnings);
  return warnings;
}

int compare_files(const ResultsFile& old_file, const Dataset& before,
                  const CompareOptions& options) {
  if (options.metric)
    throw InputError("two files are compared by objective and time together; leave out --metric");
  const ResultsFile new_file = ResultsFile::with_journal(options.first);
  const Dataset after = dataset_of(new_file, options.at);
  Changes changes = changes_between(before, after, options.second);
  for (const auto& [file, data] : {std::pair(&old_file, &before), std::pair(&new_file, &after)}) {
    for (const std::string& warning : all_warnings(*file, *data))
      changes.notes.push_back(file->path().string() + ": " + warning);
  }
  if (!old_file.launches().empty() && !new_file.launches().empty() &&
      old_file.launches().back().cpu_model != new_file.launches().back().cpu_model)
    changes.notes.emplace_back("The two files' times come from different CPU models.");
  emit({}, options.json ? changes_json(changes) : changes_text(changes));
  const bool worse = std::ranges::any_of(changes.labels, [](const LabelChanges& label) {
    return !label.worse.empty() || !label.proofs_lost.empty();
  });
  return options.fail_if_worse && worse ? exit_status::some_failed : exit_status::done;
}

}  // namespace

int report_command(const ReportOptions& options) {
  const std::string format = chosen_format(options.format, options.output, options.file,
                                           {{".md", "markdown"},
                                            {".tex", "latex"},
                                            {".csv", "csv"},
                                            {".html", "html"},
                                            {".json", "json"}},
                                           "text");
  const ResultsFile file = ResultsFile::with_journal(options.file);
  const Dataset data = dataset_of(file, options.at);
  const std::optional<TableSpec> table = requested_table(data.job(), options);
  const TimeStyle style =
      format == "csv" || format == "json" ? TimeStyle::seconds : TimeStyle::with_units;
  Document report = make_report(
      file, data, {table, options.titles, options.virtual_best, style, format == "json"});
  warn_of_stale_rows(file, report.warnings);
  std::vector<DrawnChart> charts;
  if (format == "html" || options.plots)
    charts = draw_charts(data, options, table.value_or(TableSpec()));

  if (format == "text") emit(options.output, report_text(report));
  if (format == "markdown") emit(options.output, report_markdown(report));
  if (format == "json") emit(options.output, report_json(report));
  if (format == "latex") emit(options.output, report_latex(report));
  if (format == "html") {
    Appendix appendix = make_appendix(file);
    appendix.charts = std::move(charts);
    emit(options.output, report_html(report, appendix));
  }
  if (format == "csv") {
    emit(options.output, report_csv(report));
    // A CSV file has no place for remarks.
    for (const std::string& warning : report.warnings) remark("Warning: " + warning);
    for (const ReportTable& each : report.tables) {
      for (const std::string& note : each.notes) remark(each.title + ": " + note);
    }
  }
  return exit_status::done;
}

int compare_command(const CompareOptions& options) {
  const ResultsFile file = ResultsFile::with_journal(options.file);
  const Dataset data = dataset_of(file, options.at);
  const bool is_label = std::ranges::count(data.job().entries, options.first, &Entry::label) > 0;
  if (!is_label && (!options.second || options.first.ends_with(".h5") || is_there(options.first)))
    return compare_files(file, data, options);
  if (!options.second) throw InputError("give two labels, or two results files");
  if (options.fail_if_worse) throw InputError("--fail-if-worse needs two results files");
  Comparison comparison = compare(data, {.metric = options.metric.value_or("objective"),
                                         .better = options.better,
                                         .algorithms = {options.first, *options.second}});
  if (data.moment()) comparison.metric += " as of " + time_text(*data.moment());
  comparison.warnings = all_warnings(file, data);
  emit({}, options.json ? comparison_json(comparison) : comparison_text(comparison));
  return exit_status::done;
}

int export_command(const ExportOptions& options) {
  const bool json = chosen_format(options.format, options.output, options.file, {{".json", "json"}},
                                  "csv") == "json";
  const ResultsFile file = ResultsFile::with_journal(options.file, Detail::solutions);
  std::vector<std::string> warnings;
  if (is_there(journal_path(file.path()))) warnings.emplace_back(launch_warning);
  std::ranges::move(file.job().caveats(), std::back_inserter(warnings));
  warn_of_stale_rows(file, warnings);
  for (const std::string& warning : warnings) remark("Warning: " + warning);
  const auto write = [&](std::ostream& out) {
    if (out)
      export_rows(file, json ? ExportFormat::json : ExportFormat::csv, options.solutions, out);
    return out.flush().good();
  };
  if (options.output && *options.output != "-") {
    replace_file(*options.output, [&](const std::filesystem::path& draft) {
      std::ofstream stream(draft);
      return write(stream);
    });
  } else if (!write(std::cout)) {
    fail_storage("write", "the output");
  }
  return exit_status::done;
}

}  // namespace fairgrid
