#include "engine/analysis/report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "algorithms/core/names.hpp"
#include "engine/analysis/findings.hpp"
#include "engine/analysis/known_values.hpp"
#include "engine/analysis/tuning_report.hpp"
#include "io/render/times.hpp"
#include "io/results/archive.hpp"
#include "io/text/letters.hpp"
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

void add_known_values(const Dataset& data, Document& report) {
  if (data.job().best_known.empty()) return;
  KnownValueNews news = hold_against_known(data);
  report.findings.push_back(fmt::format("Against the best known values, there {} {} and {}.",
                                        news.new_best == 1 ? "is" : "are",
                                        count_text(news.new_best, "new best value"),
                                        count_text(news.newly_closed, "newly closed instance")));
  for (ReportTable* table : {&news.contradictions, &news.advances}) {
    if (!table->rows.empty()) report.tables.push_back(std::move(*table));
  }
}

void keep_tables(const std::vector<std::string>& titles, std::vector<ReportTable>& tables) {
  std::vector<std::string> valid;
  std::vector<ReportTable> kept;
  valid.reserve(tables.size());
  for (const ReportTable& table : tables) valid.push_back(table.title);
  for (const std::string& start : titles) {
    const std::size_t before = kept.size();
    std::ranges::copy_if(tables, std::back_inserter(kept), [&](const ReportTable& table) {
      return lower_case(table.title).starts_with(lower_case(start));
    });
    if (kept.size() == before) throw InputError(unknown_name("table", start, valid));
  }
  tables = std::move(kept);
}

}  // namespace

Document make_report(const ResultsFile& file, const Dataset& data, const ReportRequest& request) {
  const Job& job = data.job();
  Document report{
      job.name,
      fmt::format(
          "{} ({}): {} on {}", job.problem, job.sense == Sense::minimise ? "minimise" : "maximise",
          count_text(static_cast<std::int64_t>(file.rows(ResultsFile::Rows::current)), "run"),
          count_text(static_cast<std::int64_t>(data.instances()), "instance")),
      warnings_for(file, data)};
  if (data.moment()) report.summary += ", as of " + time_text(*data.moment());
  const auto add_table = [&](TableSpec spec) {
    spec.virtual_best = spec.virtual_best || request.virtual_best;
    // A table may be copied out of its report, so each says what moment it shows.
    if (data.moment()) spec.at = std::min(*data.moment(), spec.at.value_or(INFINITY));
    report.tables.push_back(make_table(data, spec, request.style));
  };
  const auto name_the_best = [&](const Contest& contest) {
    report.ranking = contest.ranking();
    if (contest.has_winner()) report.best = contest.label(0);
  };
  if (request.only) {
    add_table(*request.only);
    if (request.needs_ranking)
      name_the_best(Contest(data.where(request.only->where), request.only->algorithms));
    return report;
  }
  const Contest contest(data);
  name_the_best(contest);
  report.findings = findings_of(data, contest);
  report.tables.push_back(overview_table(data, request.style, request.virtual_best));
  if (data.moment()) report.tables[0].title += ", as of " + time_text(*data.moment());
  add_known_values(data, report);
  for (const TableSpec& spec : job.tables.empty() ? summary_tables(data) : job.tables)
    add_table(spec);
  if (auto ranks = ranking_table(contest)) report.tables.push_back(std::move(*ranks));
  add_tunings(file, report);
  if (!request.titles.empty()) keep_tables(request.titles, report.tables);
  return report;
}

Appendix make_appendix(const ResultsFile& file) {
  constexpr std::int64_t most_failures = 100;
  Appendix appendix{.launches = file.launches(), .job_text = file.job().text};
  std::map<Key, Outcome> failed;
  file.for_each_outcome(ResultsFile::Rows::current, Detail::figures, [&](const Outcome& outcome) {
    if (is_failure(outcome.status) && ++appendix.failures <= most_failures)
      failed[outcome.run] = outcome;
  });
  if (failed.empty()) return appendix;
  if (file.job().starts_processes()) {
    for_each_stored_outcome(file.path(), Detail::everything, [&](const Outcome& outcome) {
      if (failed.contains(outcome.run)) failed[outcome.run].log = outcome.log;
    });
  }
  const Plan plan(file.job());
  plan.for_each_task([&](Task task) {
    const auto found = failed.find(plan.run_key(task));
    if (found == failed.end()) return;
    appendix.first_failures.push_back({hex_text(found->first), describe_run(plan, task),
                                       std::string(status_name(found->second.status)),
                                       found->second.message, found->second.log.output,
                                       found->second.log.errors});
  });
  return appendix;
}

}  // namespace fairgrid
