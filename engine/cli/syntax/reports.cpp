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

Subcommand report_syntax() {
  const auto options = std::make_shared<ReportOptions>();
  const auto table_key = [&](const std::string& key, std::string shape, std::string help) {
    return Argument{"--" + key, std::move(shape), std::move(help),
                    [options, key](const std::string& text) { options->table[key] = text; }};
  };
  return {
      "report",
      "Make the tables and plots of a results file",
      {results_file(options->file),
       {.name = "--format",
        .shape = "NAME",
        .help = "Default: by the ending of -o, or text",
        .target = &options->format,
        .choices = {"text", "markdown", "latex", "csv", "html", "json"}},
       {"--json", "", "The same as --format json",
        [options](const std::string&) { options->format = "json"; }},
       {"-o,--output", "PATH", "Default: standard output", &options->output},
       table_key("by", "KEYS",
                 "One table, with a row for each value of these grid parameters, as in n,m"),
       table_key("metric", "NAME",
                 fmt::format("objective, bound, {}, or a column",
                             join(names_of(derived_metrics()), ", "))),
       table_key("statistic", "NAME", fmt::format("{}", join(names_of(statistics()), ", "))),
       table_key("across", "KEYS", "A group of columns for each value of these"),
       table_key("algorithms", "LABELS", "Only these, separated by commas"),
       table_key("repeats", "mean|best", "How the repeats on one instance are combined"),
       table_key("better", "lower|higher", "The metric's direction, if the job does not give it"),
       table_key("reference", "LABEL", "What a ratio divides by"),
       table_key("shift", "X", "Of shifted-geomean; default 1"),
       table_key("digits", "N", "Decimals to show"),
       {"--where", "KEY=VALUE", "Only the instances with this value", &options->where},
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
       {"--fail-if-worse", "", "With two files, end with status 1 if a result got worse",
        &options->fail_if_worse},
       {"--json", "", "Print JSON", &options->json}},
      [options] { return compare_command(*options); }};
}

Subcommand export_syntax() {
  const auto options = std::make_shared<ExportOptions>();
  return {"export",
          "Print every row as CSV or JSON",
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

}  // namespace

std::vector<Subcommand> report_commands() {
  return {report_syntax(), compare_syntax(), export_syntax()};
}

}  // namespace fairgrid
