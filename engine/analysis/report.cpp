#include "engine/analysis/report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "io/results/journal.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

/// Quality and time against the first grid parameter that varies.
std::vector<TableSpec> summary_tables(const Dataset& data) {
  for (const GridColumn& column : data.job().grid) {
    for (std::size_t instance = 1; instance < data.instances(); ++instance) {
      if (data.cell(instance) != data.cell(instance - 1) &&
          data.key_text(instance, column.name) != data.key_text(0, column.name)) {
        return {{.metric = "gap", .by = {column.name}}, {.metric = "time", .by = {column.name}}};
      }
    }
  }
  return {};
}

std::int64_t instances_that_varied(const Dataset& data) {
  if (!data.job().own || data.job().own->generate.empty()) return 0;
  const std::vector<double>& checksums = data.column(checksum_metric);
  std::int64_t count = 0;
  for (std::size_t instance = 0; instance < data.instances(); ++instance) {
    std::set<double> seen;
    const std::size_t end = data.runs(instance, data.job().entries.size() - 1).end;
    for (std::size_t run = data.runs(instance, 0).first; run < end; ++run) {
      if (!std::isnan(checksums[run])) seen.insert(checksums[run]);
    }
    count += seen.size() > 1 ? 1 : 0;
  }
  return count;
}

}  // namespace

std::vector<std::string> warnings_for(const ResultsFile& file, const Dataset& data) {
  std::vector<std::string> warnings;
  if (data.job().is_unchecked()) warnings.emplace_back(unchecked_warning);
  if (const std::int64_t count = instances_that_varied(data); count > 0) {
    warnings.push_back(
        fmt::format("On {}, the runs were given different files, so their figures cannot be "
                    "compared: the generator has changed, or depends on more than its seed.",
                    count_text(count, "instance")));
  }
  const auto rows = static_cast<std::int64_t>(file.rows(ResultsFile::Rows::current));
  if (rows < data.planned_runs()) {
    warnings.push_back(fmt::format("The job is unfinished: {} of its {} are done.",
                                   count_text(rows), count_text(data.planned_runs(), "run")));
  }
  if (std::error_code unreadable; exists(journal_path(file.path()), unreadable)) {
    warnings.emplace_back(
        "A launch is running or was killed, and its rows are not in this file yet.");
  }
  std::set<std::string> models;
  for (const Launch& launch : file.launches()) models.insert(launch.cpu_model);
  if (models.size() > 1 || (!models.empty() && models.begin()->find("; ") != std::string::npos)) {
    warnings.push_back(
        fmt::format("Times come from different CPU models: {}.", fmt::join(models, "; ")));
  }
  if (std::ranges::any_of(file.launches(), &Launch::oversubscribed)) {
    warnings.emplace_back(
        "Some times come from oversubscribed cores: a host had too few cores for its ranks.");
  }
  return warnings;
}

Document make_report(const ResultsFile& file, const Dataset& data,
                     const std::optional<TableSpec>& only) {
  const Job& job = data.job();
  Document report{
      job.name,
      fmt::format(
          "{} ({}): {} on {}", job.problem, job.sense == Sense::minimise ? "minimise" : "maximise",
          count_text(static_cast<std::int64_t>(file.rows(ResultsFile::Rows::current)), "run"),
          count_text(static_cast<std::int64_t>(data.instances()), "instance")),
      warnings_for(file, data)};
  if (only) {
    report.tables.push_back(make_table(data, *only));
    return report;
  }
  report.tables.push_back(overview_table(data));
  for (const TableSpec& spec : job.tables.empty() ? summary_tables(data) : job.tables) {
    report.tables.push_back(make_table(data, spec));
  }
  if (auto ranks = ranking_table(data)) report.tables.push_back(std::move(*ranks));
  return report;
}

Appendix make_appendix(const ResultsFile& file) {
  constexpr std::int64_t most_failures = 100;
  Appendix appendix{.launches = file.launches(), .job_text = file.job().text};
  std::map<Key, Outcome> failed;
  file.for_each_outcome(ResultsFile::Rows::current, ResultsFile::Detail::figures,
                        [&](const Outcome& outcome) {
                          if (is_failure(outcome.status) && ++appendix.failures <= most_failures)
                            failed[outcome.run] = outcome;
                        });
  if (failed.empty()) return appendix;
  const Plan plan(file.job());
  plan.for_each_task([&](Task task) {
    const auto found = failed.find(plan.run_key(task));
    if (found == failed.end()) return;
    appendix.first_failures.push_back({hex_text(found->first), describe_run(plan, task),
                                       std::string(status_name(found->second.status)),
                                       found->second.message});
  });
  return appendix;
}

}  // namespace fairgrid
