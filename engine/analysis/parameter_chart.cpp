// The chart of the objective against one numeric parameter.
#include <algorithm>

#include "algorithms/core/names.hpp"
#include "engine/analysis/captions.hpp"
#include "engine/analysis/charts.hpp"
#include "engine/analysis/families.hpp"
#include "io/job/selection.hpp"

namespace fairgrid {
namespace {

double number_written(const std::string& text) {
  char* end = nullptr;
  const double number = std::strtod(text.c_str(), &end);
  return text.empty() || *end != '\0' || !std::isfinite(number) ? missing : number;
}

double value_for(const Entry& entry, const std::string& parameter) {
  const Value* value = entry.parameters.find(parameter);
  return value == nullptr ? missing : number_written(to_text(*value));
}

/// The one with the most values within a family; empty if none has two.
std::string most_varied(const Job& job, const std::vector<std::size_t>& entries) {
  std::string chosen;
  std::size_t most = 1;
  for (const GridColumn& column : job.parameter_columns()) {
    if (column.kind == GridColumn::Kind::text || !is_entry_parameter(job, column.name)) continue;
    for (const Family& family : families_of(job, entries, {column.name})) {
      const double first = value_for(job.entries[family.entries[0]], column.name);
      if (family.entries.size() <= most || std::isnan(first)) continue;
      most = family.entries.size();
      chosen = column.name;
    }
  }
  return chosen;
}

/// By the parameter's value, the family's figures on the shared instances. Those of an algorithm
/// that lacks the parameter stand under infinity.
std::map<double, std::vector<double>> figures_along(const Dataset& data, const Scores& scores,
                                                    const Family& family,
                                                    const std::string& parameter) {
  const bool is_of_entries = is_entry_parameter(data.job(), parameter);
  std::map<double, std::vector<double>> figures;
  for (const std::size_t entry : family.entries) {
    const std::size_t column = std::ranges::find(scores.entries, entry) - scores.entries.begin();
    const double own = std::fmin(value_for(data.job().entries[entry], parameter), INFINITY);
    for (std::size_t instance = 0; instance < data.instances(); ++instance) {
      const double value = is_of_entries ? own : number_written(data.key_text(instance, parameter));
      if (scores.is_shared(instance) && !std::isnan(value))
        figures[value].push_back(scores.row(instance)[column]);
    }
  }
  return figures;
}

void fit_axes(Chart& chart) {
  ChartAxis& x = chart.x;
  x.logarithmic = x.low > 0 && x.high >= 30 * x.low;
  const double margin = (x.high - x.low) / 30;
  x.low = x.logarithmic ? x.low / 1.2 : x.low - margin;
  x.high = x.logarithmic ? x.high * 1.2 : x.high + margin;
  const double room = chart.y.high > chart.y.low ? (chart.y.high - chart.y.low) / 20 : 1;
  chart.y.low -= room;
  chart.y.high += room;
}

}  // namespace

Chart parameter_chart(const Dataset& data, const Contest& contest, std::string parameter) {
  const Job& job = data.job();
  const Scores scores = score(data, {.algorithms = contest.ranking()});
  if (parameter.empty()) parameter = most_varied(job, scores.entries);
  if (parameter.empty()) return {};
  const std::string statistic = statistic_of({}, scores.metric);
  const std::string words = job.is_decision ? "instances solved" : "mean objective";
  Chart chart{
      .title = (job.is_decision ? "Instances solved against " : "Objective against ") + parameter,
      .caption = "The " + statistic + " over the instances. " + join(scores.notes, " "),
      .x = {parameter},
      .y = {words}};
  std::vector<Chart::Series> levels;
  std::set<double> values;
  const auto varied =
      is_entry_parameter(job, parameter) ? std::vector{parameter} : std::vector<std::string>();
  for (const Family& family : families_of(job, scores.entries, varied)) {
    Chart::Series series{family.name, chart.series.size()};
    for (auto& [value, figures] : figures_along(data, scores, family, parameter))
      series.points.emplace_back(value, summarise(statistic, std::move(figures))->value);
    if (series.points.size() == 1 && std::isinf(series.points[0].first)) {
      levels.push_back(std::move(series));
    } else if (chart.series.size() < most_series) {
      for (const auto& [value, figure] : series.points) values.insert(value);
      chart.add(std::move(series));
    }
  }
  if (values.size() < 2) return {};
  for (const Chart::Series& level : levels) {
    if (chart.series.size() == most_series) break;
    const double figure = level.points[0].second;
    chart.add({.label = level.label,
               .colour = chart.series.size(),
               .points = {{chart.x.low, figure}, {chart.x.high, figure}},
               .is_level = true});
  }
  if (values.size() <= 8) chart.x.ticks.assign(values.begin(), values.end());
  fit_axes(chart);
  return chart;
}

}  // namespace fairgrid
