// The arguments of the commands that need nothing but a results file.
#include <fmt/format.h>

#include "algorithms/core/names.hpp"
#include "engine/analysis/metrics.hpp"
#include "engine/analysis/statistics.hpp"
#include "engine/cli/syntax/syntax.hpp"

namespace fairgrid {
namespace {

Argument at_option(MaybeText& target) {
  return {"--at", "DURATION", "Show the runs as they stood after this long, from their traces",
          &target};
}

Argument where_option(Words& target) {
  return {"--where", "KEY=VALUE",
          "Only the runs with this value, or one that matches it as a pattern", &target};
}

Subcommand report_syntax() {
  const auto options = std::make_shared<ReportOptions>();
  const auto table_key = [&](const std::string& key, std::string shape, std::string help) {
    return Argument{"--" + key, std::move(shape), std::move(help),
                    [options, key](const std::string& text) { options->table[key] = text; }};
  };
  return {
      "report",
      "Make the tables and plots of a results file",
      "results/job.h5 --by n --metric gap -o table.tex",
      {{"results", "FILE.h5", "A results file, or several of one problem", &options->files, true},
       {.name = "--format",
        .shape = "NAME",
        .help = "Default: by the ending of -o, or text",
        .target = &options->format,
        .choices = {"text", "markdown", "latex", "csv", "html", "json"}},
       {"--json", "", "The same as --format json",
        [options](const std::string&) { options->format = "json"; }},
       {"-o,--output", "PATH", "Default: standard output", &options->output},
       table_key("by", "KEYS",
                 "One table, with a row for each value of these parameters or tags, as in n,m"),
       table_key("metric", "NAME",
                 fmt::format("objective, bound, {}, par10 or a column; or several",
                             join(names_of(derived_metrics()), ", "))),
       table_key("statistic", "NAME", fmt::format("{}", join(names_of(statistics()), ", "))),
       table_key("across", "KEYS", "A group of columns for each value of these"),
       table_key("algorithms", "LABELS", "Only these labels or patterns, separated by commas"),
       table_key("repeats", join(repeats_names, "|"),
                 "What is taken over an instance's seeds; or several, with commas"),
       {"--totals", "", "Add a row of all instances",
        [options](const std::string&) { options->table["totals"]; }},
       {.name = "--algorithms-on",
        .shape = "PLACE",
        .help = "Default: the side if they are many",
        .target = [options](const std::string& text) { options->table["algorithms_on"] = text; },
        .choices = {"top", "side"}},
       table_key("title", "TEXT", "The table's"),
       table_key("label", "NAME", "The table's, for LaTeX's \\ref"),
       table_key("better", "lower|higher", "The metric's direction, if the job does not give it"),
       table_key("reference", "LABEL", "What a ratio divides by"),
       table_key("shift", "X", "Of shifted-geomean; default 1"),
       table_key("digits", "N", "Decimals to show"),
       where_option(options->where),
       {"--table", "TITLE", "Only the tables whose titles start so, as in overview",
        &options->titles},
       at_option(options->at),
       {"--virtual-best", "", "Add an algorithm that is as good as the best on each instance",
        &options->virtual_best},
       {"--plots", "FOLDER", "Also write the plots there, as SVG and PDF", &options->plots},
       {.name = "--plot-sources",
        .help = "With them, their data and gnuplot scripts",
        .target = &options->plot_sources,
        .needs = "--plots"},
       {.name = "--scatter",
        .shape = "LABEL",
        .help = "The two algorithms of the scatter plot",
        .target = &options->scatter,
        .words = 2}},
      [options] { return report_command(*options); }};
}

Subcommand compare_syntax() {
  const auto options = std::make_shared<CompareOptions>();
  return {
      "compare",
      "Test one algorithm against another, or list what changed between two results files",
      "results/job.h5 P6 LPT",
      {results_file(options->file),
       {"a", "LABEL|NEW.h5", "The algorithm whose wins are counted; or a later results file",
        &options->first, true},
       {"b", "LABEL", "Its rival; or with two files, the one algorithm to look at",
        &options->second},
       {"--metric", "NAME", "objective (the default), or any metric of a table", &options->metric},
       {.name = "--better",
        .shape = "WAY",
        .help = "The metric's direction, if the job does not give it",
        .target = &options->better,
        .choices = {"lower", "higher"}},
       at_option(options->at),
       where_option(options->where),
       {"--per-instance", "", "Also test each instance over its seeds", &options->per_instance},
       {"--fail-if-worse", "",
        "With two files, end with status 1 if results got worse beyond noise",
        &options->fail_if_worse},
       {.name = "--threshold",
        .shape = "PERCENT",
        .help = "The loss of objective that passes, as in 2%",
        .target = &options->threshold,
        .needs = "--fail-if-worse"},
       {"--json", "", "Print JSON", &options->json}},
      [options] { return compare_command(*options); }};
}

Subcommand export_syntax() {
  const auto options = std::make_shared<ExportOptions>();
  return {"export",
          "Print every row as CSV or JSON",
          "results/job.h5 -o rows.csv",
          {results_file(options->file),
           {.name = "--format",
            .shape = "NAME",
            .help = "Default: by the ending of -o, or csv",
            .target = &options->format,
            .choices = {"csv", "json"}},
           {"-o,--output", "PATH", "Default: standard output", &options->output},
           {"--solutions", "", "Add each row's solution", &options->solutions}},
          [options] { return export_command(*options); }};
}

Subcommand pack_syntax() {
  const auto options = std::make_shared<PackOptions>();
  return {
      "pack",
      "Write one archive from which a reviewer can verify, report and rerun",
      "results/job.h5 -o artifact.tar.gz",
      {{"results", "FILE.h5", "Results files", &options->files, true},
       {"-o,--output", "NAME.tar.gz", "It unpacks into the folder NAME", &options->output, true},
       {"--job-folder", "FOLDER", "Where the job's files are now, if they are not found",
        &options->job_folder},
       {"--largest-file", "SIZE", "Larger files are left out; default 100MB",
        &options->largest_file}},
      [options] { return pack_command(*options); }};
}

}  // namespace

std::vector<Subcommand> report_commands() {
  return {report_syntax(), compare_syntax(), export_syntax(), pack_syntax()};
}

}  // namespace fairgrid
