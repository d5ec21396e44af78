#include "engine/analysis/report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "algorithms/core/names.hpp"
#include "engine/analysis/findings.hpp"
#include "engine/analysis/known_values.hpp"
#include "engine/analysis/tuning_report.hpp"
#include "io/job/selection.hpp"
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
        const Job& job = data.job();
        const bool has_par = job.is_decision && job.limits.time_limit();
        return {{.metric = job.is_decision ? "solved" : "gap",
                 .by = {column.name},
                 .totals = job.is_decision},
                {.metric = has_par ? "par2" : "time", .by = {column.name}}};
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

Document report_head(const StudiedFiles& study, const Dataset& data,
                     const std::vector<std::string>& labels) {
  const Job& job = data.job();
  Document report{.warnings = study.warnings, .alarms = study.alarms};
  std::int64_t runs = 0;
  for (const std::size_t entry : data.entries_labelled(labels)) {
    for (std::size_t instance = 0; instance < data.instances(); ++instance) {
      for (auto [run, end] = data.runs(instance, entry); run < end; ++run)
        runs += data.status(run) ? 1 : 0;
    }
    if (const std::set<std::string>& versions = data.remarks(entry).versions; !versions.empty())
      report.versions.emplace_back(job.entries[entry].label, join(versions, "; "));
  }
  for (const ResultsFile& file : study.files)
    report.title += (report.title.empty() ? "" : ", ") + file.job().name;
  const char* sense = job.is_decision                ? "decide"
                      : job.sense == Sense::minimise ? "minimise"
                                                     : "maximise";
  report.summary = fmt::format("{} ({}): {} on {}", job.problem, sense, count_text(runs, "run"),
                               count_text(static_cast<std::int64_t>(data.instances()), "instance"));
  if (data.moment()) report.summary += ", as of " + time_text(*data.moment());
  return report;
}

/// Says whether any of its algorithms is left.
bool narrow(const Dataset& data, const TableSpec& selection, TableSpec& table) {
  table.where.insert(table.where.end(), selection.where.begin(), selection.where.end());
  if (selection.algorithms.empty()) return true;
  const std::vector<std::size_t> entries = entries_of(data, table);
  table.algorithms.clear();
  for (const std::size_t entry : entries) {
    const std::string& label = data.job().entries[entry].label;
    if (std::ranges::count(selection.algorithms, label) > 0) table.algorithms.push_back(label);
  }
  return !table.algorithms.empty();
}

void add_failures(const ResultsFile& file, Appendix& appendix) {
  constexpr std::int64_t most_failures = 100;
  std::map<Key, Outcome> failed;
  file.for_each_outcome(ResultsFile::Rows::current, Detail::figures, [&](const Outcome& outcome) {
    if (is_failure(outcome.status) && ++appendix.failures <= most_failures)
      failed[outcome.run] = outcome;
  });
  if (failed.empty()) return;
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
}

}  // namespace

void resolve_selection(const Dataset& data, TableSpec& table) {
  const Job& job = data.job();
  bool picks_algorithms = !table.algorithms.empty();
  for (const Filter& filter : table.where) {
    std::set<std::string> values;
    if (is_entry_parameter(job, filter.key)) {
      picks_algorithms = true;
      for (const Entry& entry : job.entries) {
        if (const Value* value = entry.parameters.find(filter.key)) values.insert(to_text(*value));
      }
    } else {
      for (std::size_t instance = 0; instance < data.instances(); ++instance)
        values.insert(data.key_text(instance, filter.key));
    }
    for (const std::string& pattern : filter.values)
      names_matching(pattern, {values.begin(), values.end()}, filter.key,
                     "--where matches nothing: ");
  }
  const std::vector<std::size_t> entries = entries_of(data, table);
  if (entries.empty() || (!table.where.empty() && data.instances_where(table.where).empty()))
    throw InputError("--where matches nothing: no run has all of these values");
  if (!picks_algorithms) return;
  table.algorithms.clear();
  for (const std::size_t entry : entries) table.algorithms.push_back(job.entries[entry].label);
}

Document make_report(const StudiedFiles& study, const ReportRequest& request) {
  const std::vector<std::string>& labels = request.table.algorithms;
  std::optional<Dataset> part;
  const Dataset& data = request.table.where.empty()
                            ? study.data
                            : part.emplace(study.data.where(request.table.where));
  const Job& job = data.job();
  Document report = report_head(study, data, labels);
  const auto add_table = [&](TableSpec spec) {
    spec.virtual_best = spec.virtual_best || request.virtual_best;
    // A table may be copied out of its report, so each says what moment it shows.
    if (data.moment()) spec.at = std::min(*data.moment(), spec.at.value_or(INFINITY));
    report.tables.push_back(make_table(data, spec, request.style));
  };
  if (request.is_one_table) add_table(request.table);
  if (request.is_one_table && !request.needs_ranking) return report;
  const Contest contest(data, labels);
  report.ranking = contest.ranking();
  if (contest.has_winner()) report.best = contest.label(0);
  if (request.is_one_table) return report;
  report.findings = findings_of(data, contest);
  report.tables.push_back(
      overview_table(data, contest, labels, request.style, request.virtual_best));
  if (data.moment()) report.tables[0].title += ", as of " + time_text(*data.moment());
  if (!data.disputes().empty()) report.tables.push_back(dispute_table(data));
  add_known_values(data, report);
  for (TableSpec spec : job.tables.empty() ? summary_tables(data) : job.tables) {
    if (narrow(data, request.table, spec)) add_table(spec);
  }
  if (auto ranks = ranking_table(job, contest)) report.tables.push_back(std::move(*ranks));
  for (const ResultsFile& file : study.files) add_tunings(file, report);
  if (!request.titles.empty()) keep_tables(request.titles, report.tables);
  return report;
}

Appendix make_appendix(std::span<const ResultsFile> files) {
  Appendix appendix;
  for (const ResultsFile& file : files) {
    std::ranges::copy(file.launches(), std::back_inserter(appendix.launches));
    if (files.size() > 1) appendix.job_text += "\n# " + file.job().name + ".toml\n";
    appendix.job_text += file.job().text;
    add_failures(file, appendix);
  }
  return appendix;
}

}  // namespace fairgrid
