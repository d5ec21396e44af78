#include "engine/analysis/table_keys.hpp"

#include <algorithm>

#include "algorithms/core/names.hpp"
#include "engine/analysis/metrics.hpp"
#include "engine/analysis/statistics.hpp"
#include "io/job/selection.hpp"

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

void validate_metric(const Job& job, const TableSpec& measure) {
  const std::string& name = measure.metric;
  if (std::ranges::any_of(job.metrics,
                          [&](const Metric& own) { return own.is_text && own.name == name; }))
    throw InputError("the metric '" + name + "' is text, which no table can sum up; see export");
  if (!par_penalty(name))
    require_among("metric", {name}, joined(names_of(derived_metrics()), numeric_columns(job)));
  const TableMetric metric = metric_of(measure, job);
  if (job.is_decision && (metric.column == "objective" || metric.column == "bound"))
    throw InputError("a decision problem has no '" + name + "'; try solved, par2 or time");
  if (metric.reference == TableMetric::Reference::algorithm && measure.reference.empty())
    throw InputError("the metric '" + name + "' needs a reference: the label to divide by");
  if (metric.formula == TableMetric::Formula::par && !job.limits.time_limit() && !measure.at) {
    throw InputError("the metric '" + name +
                     "' needs a time limit: the job's, or else a time given as 'at'");
  }
}

}  // namespace

void validate_table_key(const Job& job, const TableSpec& table, std::string_view key) {
  const Names columns = numeric_columns(job);
  const Names groups = joined(joined(names_of(job.grid), {"source", "replicate", "instance"}),
                              names_of(job.parameter_columns()));
  if (key == "metric" || key == "repeats") {
    for (const TableSpec& measure : measures_of(table, job)) {
      if (key == "metric") validate_metric(job, measure);
      require_among("repeats", {measure.repeats}, repeats_names);
    }
  }
  if (key == "statistic") statistic_named(table.statistic);
  if (key == "algorithms_on") require_among("place", {table.algorithms_on}, {"top", "side"});
  if (key == "label" && table.label.find_first_of("\\{}%#~ \n") != std::string::npos)
    throw InputError("a label for LaTeX can have no blank and none of \\ { } % # ~");
  if (key == "relative_to") require_among(key, {table.relative_to}, {"best", "own"});
  if (key == "better") require_among(key, {table.better}, {"lower", "higher"});
  if (key == "by") require_among("grid parameter", table.by, groups);
  if (key == "across") require_among("grid parameter", table.across, groups);
  if (key == "algorithms") {
    for (const std::string& pattern : table.algorithms)
      names_matching(pattern, job.labels(), "label");
  }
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
