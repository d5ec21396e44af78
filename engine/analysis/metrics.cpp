#include "engine/analysis/metrics.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace fairgrid {

std::span<const TableMetric> derived_metrics() {
  using enum TableMetric::Formula;
  using enum TableMetric::Reference;
  static const std::vector<TableMetric> metrics{
      {"gap", "gap to the best", "objective", gap, best_objective, Better::lower},
      {"bound-gap", "gap to the bound", "objective", gap, best_bound, Better::lower},
      {"known-gap", "gap to the best known", "objective", gap, known_objective, Better::lower},
      {"ratio", "ratio", "", ratio, algorithm},
      {"best", "share of best (%)", "objective", equals_reference, best_objective, Better::higher},
      {"proven", "share proven optimal (%)", "optimal", is_nonzero, none, Better::higher},
      {"time", "CPU time (s)", "cpu_seconds"},
      {"time-to-best", "time to its best solution (s)", "objective", time_to_best, none,
       Better::lower},
      {"primal-integral", "primal integral (s)", "objective", primal_integral, best_ever,
       Better::lower},
      {"par2", "PAR2 (s)", "wall_seconds", par2, none, Better::lower}};
  return metrics;
}

std::vector<std::string> numeric_columns(const Job& job) {
  std::vector<std::string> columns{"objective", "bound", "cpu_seconds", "wall_seconds",
                                   "peak_memory_bytes"};
  columns.insert(columns.end(), job.metrics.begin(), job.metrics.end());
  return columns;
}

TableSpec with_own_columns(TableSpec table, const Job& job) {
  const auto later = {"known-gap", "time-to-best", "primal-integral", "par2"};
  table.metric_is_column = std::ranges::count(later, table.metric) > 0 &&
                           std::ranges::count(job.metrics, table.metric) > 0;
  return table;
}

TableMetric metric_of(const TableSpec& table) {
  const auto known = std::ranges::find(derived_metrics(), table.metric, &TableMetric::name);
  if (known == derived_metrics().end() || table.metric_is_column)
    return {table.metric, table.metric, table.metric};
  TableMetric metric = *known;
  if (metric.formula == TableMetric::Formula::gap)
    metric.words += table.relative_to == "own" ? " (% of own objective)" : " (%)";
  if (metric.formula == TableMetric::Formula::ratio) {
    metric.column = table.value;
    metric.words +=
        fmt::format(" of {} to the {} of {}", table.value, table.reference_value, table.reference);
  }
  return metric;
}

Better direction_of(const TableSpec& table, Sense sense) {
  if (!table.better.empty()) return table.better == "lower" ? Better::lower : Better::higher;
  const TableMetric metric = metric_of(table);
  if (metric.better != Better::unknown) return metric.better;
  const std::string& column = metric.column;
  if (column.ends_with("_seconds") || column == "peak_memory_bytes") return Better::lower;
  if (column != "objective" && column != "bound") return Better::unknown;
  return (sense == Sense::minimise) == (column == "objective") ? Better::lower : Better::higher;
}

}  // namespace fairgrid
