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

void add_filters(const Dataset& data, const Words& where, TableSpec& table) {
  for (const std::string& setting : where) {
    const auto [key, values] = split_setting(setting);
    if (values.empty()) throw InputError(fmt::format("--where {} needs a value", setting));
    table.where.push_back({key, comma_list(values)});
  }
  validate_table_key(data.job(), table, "where");
}

/// A page, or some of the job's tables, may be narrowed to some runs and still be all of that.
bool asks_for_one_table(const ReportOptions& options, const std::string& format) {
  const bool shapes_a_table = options.table.size() > options.table.count("algorithms");
  if (shapes_a_table && !options.titles.empty())
    throw InputError(
        "--table picks among the job's tables, and the other options ask for a new one");
  const bool selects = !options.table.empty() || !options.where.empty();
  return shapes_a_table || (selects && format != "html" && options.titles.empty());
}

TableSpec requested_table(const Dataset& data, const ReportOptions& options) {
  TableSpec table;
  for (const auto& [key, text] : options.table) {
    if (const auto word = table_words.find(key); word != table_words.end())
      table.*word->second = text;
    if (const auto list = table_lists.find(key); list != table_lists.end())
      table.*list->second = comma_list(text);
    if (key == "totals") table.totals = true;
    if (key == "digits")
      table.digits = std::get<std::int64_t>(Parameter::integer(key, "", 0, 15).parse(text));
    if (key == "shift") table.shift = std::get<double>(shift_parameter().parse(text));
  }
  std::erase(table.by, "algorithm");  // Each has its own figures already.
  add_filters(data, options.where, table);
  for (const auto& [key, text] : options.table) validate_table_key(data.job(), table, key);
  resolve_selection(data, table);
  return table;
}

std::string chosen_format(const MaybeText& format, const MaybeText& output, const Words& inputs,
                          const std::map<std::string, std::string>& by_ending, const char* usual) {
  for (const std::string& input : inputs) {
    if (std::error_code absent; output && std::filesystem::equivalent(*output, input, absent))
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
       make_charts(data.where(selection.where), options.scatter, selection.algorithms,
                   selection.by.size() == 1 ? selection.by[0] : "")) {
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

StudiedFiles study_of(const Words& paths, const MaybeText& at) {
  StudiedFiles study =
      StudiedFiles::read(paths, at ? std::optional(parse_duration(*at)) : std::nullopt);
  for (const ResultsFile& file : study.files) warn_of_stale_rows(file, study.warnings);
  return study;
}

/// Only the instances that pass.
Dataset selected_part(const Dataset& data, const Words& where) {
  TableSpec table;
  add_filters(data, where, table);
  for (const Filter& filter : table.where) {
    if (is_entry_parameter(data.job(), filter.key))
      throw InputError("--where: " + filter.key +
                       " is the algorithms', and compare picks those by label");
  }
  resolve_selection(data, table);
  return data.where(table.where);
}

std::optional<double> threshold_of(const MaybeText& given) {
  if (!given) return std::nullopt;
  const std::string number = given->substr(0, given->size() - (given->ends_with('%') ? 1 : 0));
  return std::get<double>(Parameter::real("--threshold", "", 0, 1e9).parse(number));
}

int compare_files(const StudiedFiles& before, const CompareOptions& options) {
  if (options.metric)
    throw InputError("two files are compared by objective and time together; leave out --metric");
  if (options.per_instance) throw InputError("--per-instance needs two labels of one file");
  const StudiedFiles after = study_of({options.first}, options.at);
  Changes changes = changes_between(selected_part(before.data, options.where),
                                    selected_part(after.data, options.where), options.second,
                                    threshold_of(options.threshold));
  for (const StudiedFiles* study : {&before, &after}) {
    for (const std::string& warning : study->warnings)
      changes.notes.push_back(study->files[0].path().string() + ": " + warning);
  }
  const std::vector<Launch>& old = before.files[0].launches();
  const std::vector<Launch>& now = after.files[0].launches();
  if (!old.empty() && !now.empty() && old.back().cpu_model != now.back().cpu_model)
    changes.notes.emplace_back("The two files' times come from different CPU models.");
  emit({}, options.json ? changes_json(changes) : changes_text(changes));
  const bool worse = std::ranges::any_of(
      changes.labels, [](const LabelChanges& label) { return !label.regression.empty(); });
  return options.fail_if_worse && worse ? exit_status::some_failed : exit_status::done;
}

}  // namespace

int report_command(const ReportOptions& options) {
  const std::string format = chosen_format(options.format, options.output, options.files,
                                           {{".md", "markdown"},
                                            {".tex", "latex"},
                                            {".csv", "csv"},
                                            {".html", "html"},
                                            {".json", "json"}},
                                           "text");
  const StudiedFiles study = study_of(options.files, options.at);
  const TableSpec table = requested_table(study.data, options);
  const TimeStyle style =
      format == "csv" || format == "json" ? TimeStyle::seconds : TimeStyle::with_units;
  const Document report =
      make_report(study, {table, asks_for_one_table(options, format), options.titles,
                          options.virtual_best, style, format == "json"});
  std::vector<DrawnChart> charts;
  if (format == "html" || options.plots) charts = draw_charts(study.data, options, table);

  if (format == "text") emit(options.output, report_text(report));
  if (format == "markdown") emit(options.output, report_markdown(report));
  if (format == "json") emit(options.output, report_json(report));
  if (format == "latex") emit(options.output, report_latex(report));
  if (format == "html") {
    Appendix appendix = make_appendix(study.files);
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
  const StudiedFiles study = study_of({options.file}, options.at);
  const Dataset data = selected_part(study.data, options.where);
  const bool is_label = std::ranges::count(data.job().entries, options.first, &Entry::label) > 0;
  if (!is_label && (!options.second || options.first.ends_with(".h5") || is_there(options.first)))
    return compare_files(study, options);
  if (!options.second) throw InputError("give two labels, or two results files");
  if (options.fail_if_worse) throw InputError("--fail-if-worse needs two results files");
  const TableSpec table{.metric = options.metric.value_or("objective"),
                        .better = options.better,
                        .algorithms = {options.first, *options.second}};
  Comparison comparison = compare(data, table);
  if (options.per_instance) test_each_instance(data, table, comparison);
  if (data.moment()) comparison.metric += " as of " + time_text(*data.moment());
  for (const std::string& filter : options.where) comparison.metric += ", " + filter;
  comparison.warnings = study.warnings;
  emit({}, options.json ? comparison_json(comparison) : comparison_text(comparison));
  return exit_status::done;
}

int export_command(const ExportOptions& options) {
  const bool json = chosen_format(options.format, options.output, {options.file},
                                  {{".json", "json"}}, "csv") == "json";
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
