#include "engine/analysis/metrics.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "io/text/letters.hpp"

namespace fairgrid {
namespace {

std::vector<Metric> column_metrics(const Job& job) {
  const bool minimises = job.sense == Sense::minimise;
  std::vector<Metric> columns = job.metrics;
  std::erase_if(columns, [](const Metric& metric) { return metric.is_text; });
  columns.insert(columns.begin(), {{"objective", "", minimises ? Better::lower : Better::higher},
                                   {"bound", "", minimises ? Better::higher : Better::lower},
                                   {"cpu_seconds"},
                                   {"wall_seconds"}});
  columns.push_back({"peak_memory_bytes", "", Better::lower});
  for (Metric& column : columns) {
    if (column.unit.empty() && column.name.ends_with("_seconds")) column.unit = "s";
    if (column.unit == "s" && column.better == Better::unknown) column.better = Better::lower;
  }
  return columns;
}

Metric column_named(const std::string& name, const Job& job) {
  const std::vector<Metric> columns = column_metrics(job);
  const auto found = std::ranges::find(columns, name, &Metric::name);
  return found == columns.end() ? Metric{name} : *found;
}

/// A job's own column keeps its name against the metrics that came after the first release.
bool is_own_column(const std::string& name, const Job& job) {
  const auto first_release = {"gap", "bound-gap", "ratio", "best", "proven", "time"};
  return std::ranges::count(first_release, name) == 0 &&
         std::ranges::count(job.metrics, name, &Metric::name) > 0;
}

}  // namespace

std::string TableMetric::heading() const {
  return unit.empty() || words.ends_with("_seconds") ? words : fmt::format("{} ({})", words, unit);
}

std::span<const TableMetric> derived_metrics() {
  using enum TableMetric::Formula;
  using enum TableMetric::Reference;
  using enum Better;
  static const std::vector<TableMetric> metrics{
      {"gap", "gap to the best", "objective", gap, best_objective, lower, "%"},
      {"bound-gap", "gap to the bound", "objective", gap, best_bound, lower, "%"},
      {"known-gap", "gap to the best known", "objective", gap, known_objective, lower, "%"},
      {"ratio", "ratio", "", ratio, algorithm},
      {"best", "share of best", "objective", equals_reference, best_objective, higher, "%"},
      {"proven", "share proven optimal", "optimal", is_nonzero, none, higher, "%"},
      {"time", "CPU time", "cpu_seconds", charged_time, none, lower, "s"},
      {"time-to-best", "time to its best solution", "objective", time_to_best, none, lower, "s"},
      {"primal-integral", "primal integral", "objective", primal_integral, best_ever, lower, "s"},
      {"solved", "solved", "optimal", solved, none, higher},
      {"par2", "PAR2", "wall_seconds", par, none, lower, "s"}};
  return metrics;
}

std::optional<double> par_penalty(std::string_view name) {
  double penalty = 0;
  const char* end = name.data() + name.size();
  const bool is_par =
      name.starts_with("par") && std::from_chars(name.data() + 3, end, penalty).ptr == end;
  return is_par && penalty >= 1 && std::isfinite(penalty) ? std::optional(penalty) : std::nullopt;
}

std::vector<TableSpec> measures_of(const TableSpec& table, const Job& job) {
  if (std::ranges::count(job.metrics, table.metric, &Metric::name) > 0 &&
      table.repeats.find(',') == std::string::npos)
    return {table};
  std::vector<TableSpec> measures;
  for (const std::string_view metric : parts_between(table.metric, ',')) {
    const std::size_t colon = metric.rfind(':');
    for (const std::string_view repeats :
         parts_between(colon == metric.npos ? table.repeats : metric.substr(colon + 1), ',')) {
      TableSpec& measure = measures.emplace_back(table);
      measure.metric = metric.substr(0, colon);
      measure.repeats = repeats;
    }
  }
  return measures;
}

std::vector<std::string> numeric_columns(const Job& job) {
  std::vector<std::string> names;
  for (const Metric& column : column_metrics(job)) names.push_back(column.name);
  return names;
}

TableMetric metric_of(const TableSpec& table, const Job& job) {
  const std::optional<double> penalty = par_penalty(table.metric);
  const std::string name = penalty                                          ? "par2"
                           : job.is_decision && table.metric == "objective" ? "solved"
                                                                            : table.metric;
  const auto derived = std::ranges::find(derived_metrics(), name, &TableMetric::name);
  const Metric column = column_named(table.metric, job);
  TableMetric metric{.name = column.name,
                     .words = column.name,
                     .column = column.name,
                     .better = column.better,
                     .unit = column.unit};
  if (derived != derived_metrics().end() && !is_own_column(table.metric, job)) metric = *derived;
  if (metric.formula == TableMetric::Formula::par) {
    metric.name = table.metric;
    metric.words = "PAR" + table.metric.substr(3);
    metric.penalty = *penalty;
    if (job.limits.cpu_seconds) metric.column = "cpu_seconds";
  }
  if (job.is_decision && metric.name == "proven") metric.words = "share solved";
  if (metric.formula == TableMetric::Formula::gap && table.relative_to == "own")
    metric.unit = "% of own objective";
  if (metric.formula == TableMetric::Formula::ratio) {
    metric.column = table.value;
    metric.better = column_named(table.value, job).better;
    metric.words +=
        fmt::format(" of {} to the {} of {}", table.value, table.reference_value, table.reference);
  }
  if (!table.better.empty())
    metric.better = table.better == "lower" ? Better::lower : Better::higher;
  return metric;
}

}  // namespace fairgrid
