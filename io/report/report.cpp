#include "io/report/report.hpp"

#include <fmt/format.h>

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

}  // namespace

std::vector<std::string> warnings_for(const ResultsFile& file, const Dataset& data) {
  std::vector<std::string> warnings;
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
        "Some times come from oversubscribed cores: a host had more ranks than cores.");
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

std::vector<std::pair<std::string, std::size_t>> column_groups(const ReportTable& table) {
  std::vector<std::pair<std::string, std::size_t>> groups;
  for (const ReportTable::Column& column : table.columns) {
    if (groups.empty() || groups.back().first != column.group) groups.emplace_back(column.group, 0);
    ++groups.back().second;
  }
  return groups;
}

}  // namespace fairgrid
