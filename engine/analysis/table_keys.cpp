#include "engine/analysis/table_keys.hpp"

#include <algorithm>

#include "algorithms/core/names.hpp"
#include "engine/analysis/metrics.hpp"
#include "engine/analysis/statistics.hpp"

namespace fairgrid {
namespace {

using Names = std::vector<std::string>;

void require_among(std::string_view what, const Names& given, const Names& valid) {
  for (const std::string& name : given) {
    if (std::ranges::count(valid, name) == 0) throw InputError(unknown_name(what, name, valid));
  }
}

Names joined(Names first, const Names& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

}  // namespace

void validate_table_key(const Job& job, const TableSpec& table, std::string_view key) {
  const Names columns = numeric_columns(job);
  const Names groups = joined(names_of(job.grid), {"source", "replicate", "instance"});
  if (key == "metric") {
    require_among(key, {table.metric}, joined(names_of(derived_metrics()), columns));
    if (metric_of(table, job).reference == TableMetric::Reference::algorithm &&
        table.reference.empty()) {
      throw InputError("the metric '" + table.metric +
                       "' needs a reference: the label to divide by");
    }
    if (metric_of(table, job).formula == TableMetric::Formula::par2 && !job.limits.seconds &&
        !table.at)
      throw InputError(
          "the metric 'par2' needs a time limit: the job's, or else a time given as 'at'");
  }
  if (key == "statistic") statistic_named(table.statistic);
  if (key == "repeats") require_among(key, {table.repeats}, {"mean", "best"});
  if (key == "relative_to") require_among(key, {table.relative_to}, {"best", "own"});
  if (key == "better") require_among(key, {table.better}, {"lower", "higher"});
  if (key == "by") require_among("grid parameter", table.by, groups);
  if (key == "across") require_among("grid parameter", table.across, groups);
  if (key == "algorithms") require_among("label", table.algorithms, job.labels());
  if (key == "reference") require_among("label", {table.reference}, job.labels());
  if (key == "value") require_among("column", {table.value}, columns);
  if (key == "reference_value") require_among("column", {table.reference_value}, columns);
  if (key == "where") {
    for (const Filter& filter : table.where) require_among("grid parameter", {filter.key}, groups);
  }
  if (key == "published") {
    require_among("column of the published figures", joined(table.by, table.across),
                  table.published.at(0));
  }
}

}  // namespace fairgrid
