#include "engine/analysis/comparison.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "algorithms/core/names.hpp"
#include "engine/analysis/captions.hpp"
#include "engine/analysis/table_keys.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

/// 1 if the first wins; nothing if the metric cannot tell. A figure that a run lost by failing or
/// by being stopped is a loss, since leaving it out would help.
std::optional<int> winner_by(const TableMetric& metric, const RunOrder& order,
                             const std::array<Standing, 2>& standings,
                             const std::array<double, 2>& costs, bool is_partial) {
  const auto& [one, other] = standings;
  if (metric.is_of_objective()) return order.compare(one, other).at(Depth::objective);
  const auto fewer = [](double own, double others) { return own < others ? 1 : -1; };
  if (!metric.counts_failures()) {
    if (one.share(one.failed) != other.share(other.failed))
      return fewer(one.share(one.failed), other.share(other.failed));
    if (one.failed == one.runs) return 0;
    const bool is_time = metric.is_run_time();
    const bool lacks_figure = std::isnan(costs[0]) || std::isnan(costs[1]);
    const double stopped = one.share(one.timeouts);
    const double others_stopped = other.share(other.timeouts);
    if (is_time && stopped != others_stopped) return fewer(stopped, others_stopped);
    if (is_time && one.timeouts + one.failed == one.runs) return 0;
    if (is_partial && stopped != others_stopped) return fewer(stopped, others_stopped);
    if (std::isnan(costs[0]) && !std::isnan(costs[1]) && stopped > 0) return -1;
    if (std::isnan(costs[1]) && !std::isnan(costs[0]) && others_stopped > 0) return 1;
    if (lacks_figure) return std::nullopt;
  }
  return same_figure(costs[0], costs[1]) ? 0 : fewer(costs[0], costs[1]);
}

/// The table's metric, as it decides between two runs.
TableMetric deciding_metric(const Dataset& data, const TableSpec& table) {
  TableMetric metric = metric_of(table, data.job());
  // The order of runs is not the judge of a direction that the user has turned round.
  if (metric.better != metric_of({.metric = table.metric}, data.job()).better &&
      metric.is_of_objective())
    metric.column.clear();
  return metric;
}

/// Costs for the test of ranks, side by side. A run that failed ranks last, and before it one that
/// lost its figure to the time limit.
std::array<std::vector<double>, 2> costs_of_seeds(const Dataset& data, const TableMetric& metric,
                                                  std::array<std::size_t, 2> first_runs,
                                                  const std::vector<std::vector<double>>& figures) {
  constexpr double without_figure = std::numeric_limits<double>::max();
  const double sign = metric.better == Better::higher ? -1 : 1;
  std::array<std::vector<double>, 2> costs;
  std::vector<double*> ascending;
  for (std::size_t side = 0; side < 2; ++side) {
    for (std::size_t run = first_runs[side]; const double figure : figures[side]) {
      const RunFigures own = data.figures(run++);
      const bool has_failed = !metric.counts_failures() && Standing::of(own).failed > 0;
      const bool is_stopped = own.status == Status::timeout && metric.is_run_time();
      costs[side].push_back(has_failed                         ? INFINITY
                            : std::isnan(figure) || is_stopped ? without_figure
                            : metric.is_of_objective()         ? sign * own.objective
                                                               : sign * figure);
    }
    for (double& cost : costs[side]) ascending.push_back(&cost);
  }
  std::ranges::sort(ascending, {}, [](const double* cost) { return *cost; });
  for (std::size_t place = 1; metric.is_of_objective() && place < ascending.size(); ++place) {
    if (*ascending[place] < without_figure &&
        data.order().ties(*ascending[place - 1], *ascending[place]))
      *ascending[place] = *ascending[place - 1];
  }
  return costs;
}

std::optional<double> median_of(std::vector<double> figures) {
  std::erase_if(figures, [](double figure) { return std::isnan(figure); });
  const std::optional<Estimate> median = summarise("median", std::move(figures));
  return median ? std::optional(median->value) : std::nullopt;
}

}  // namespace

void test_each_instance(const Dataset& data, const TableSpec& table, Comparison& comparison) {
  const std::vector<std::size_t> entries = data.entries_labelled(table.algorithms);
  if (seeds_text(data.job(), entries).empty())
    throw InputError("--per-instance tests over the seeds, and these algorithms have only one");
  const TableMetric metric = deciding_metric(data, table);
  std::vector<double> p_values;
  for (const std::size_t instance : data.instances_where(table.where)) {
    if (!data.standing(instance, entries[0]) || !data.standing(instance, entries[1])) continue;
    const auto figures = figures_of_repeats(data, table, instance, entries);
    const auto costs = costs_of_seeds(
        data, metric,
        {data.runs(instance, entries[0]).first, data.runs(instance, entries[1]).first}, figures);
    const RankSumTest test = mann_whitney(costs[0], costs[1]);
    comparison.per_instance.push_back({hex_text(data.key(instance)), data.instance_text(instance),
                                       median_of(figures[0]), median_of(figures[1]), test.statistic,
                                       test.effect_size, test.p_value});
    p_values.push_back(test.p_value);
  }
  p_values = holm(p_values);
  for (std::size_t index = 0; InstanceTest & test : comparison.per_instance) {
    test.corrected_p_value = p_values[index++];
    if (test.corrected_p_value < significance)
      test.winner = test.effect_size > 0.5 ? comparison.first : comparison.second;
  }
}

void CostPairs::add(int sign, double first, double second) {
  const bool shows_it = sign * (second - first) > 0 && !same_figure(first, second);
  firsts.push_back(shows_it ? first : sign < 0 ? INFINITY : 0);
  seconds.push_back(shows_it ? second : sign > 0 ? INFINITY : 0);
}

Comparison compare(const Dataset& data, const TableSpec& table) {
  validate_table_key(data.job(), table, "metric");
  if (measures_of(table, data.job())[0].metric != table.metric)
    throw InputError("compare takes one metric at a time");
  const std::vector<std::size_t> entries{data.entry_labelled(table.algorithms[0]),
                                         data.entry_labelled(table.algorithms[1])};
  const Scores scores = score(data, table);
  const TableMetric metric = deciding_metric(data, table);
  Comparison result{
      .first = table.algorithms[0], .second = table.algorithms[1], .metric = metric.heading()};
  const double sign = metric.better == Better::higher ? -1 : 1;
  CostPairs pairs;
  for (std::size_t index = 0; index < scores.instances.size(); ++index) {
    const auto one = data.standing(scores.instances[index], entries[0]);
    const auto other = data.standing(scores.instances[index], entries[1]);
    if (!one || !other || scores.omissions[index] == Omission::not_known) continue;
    const auto cost = [&](std::size_t entry) {
      const std::size_t column = std::ranges::find(scores.entries, entry) - scores.entries.begin();
      return column < scores.entries.size() ? sign * scores.row(index)[column] : missing;
    };
    const std::array costs{cost(entries[0]), cost(entries[1])};
    const auto row = scores.is_partial.begin() + index * scores.entries.size();
    const bool is_partial = std::count(row, row + std::ssize(scores.entries), true) > 0;
    const std::optional<int> winner =
        winner_by(metric, data.order(), {*one, *other}, costs, is_partial);
    if (!winner) continue;
    ++(*winner > 0 ? result.wins : *winner < 0 ? result.losses : result.ties);
    const bool failures_decide =
        !metric.counts_failures() &&
        (one->share(one->failed) != other->share(other->failed) ||
         (is_partial && one->share(one->unanswered) != other->share(other->unanswered)));
    pairs.add(*winner, failures_decide ? missing : costs[0], costs[1]);
  }
  if (pairs.firsts.empty()) {
    throw InputError(fmt::format("{} and {} share no instance. {}", result.first, result.second,
                                 join(scores.notes, " ")));
  }
  const SignedRankTest test = wilcoxon(pairs.seconds, pairs.firsts);
  result.statistic = test.statistic;
  result.p_value = test.p_value;
  result.effect_size = test.effect_size;
  result.sign_p_value = sign_test(result.wins, result.losses);
  result.better = sign < 0 ? "higher" : "lower";
  if (const std::string seeds = seeds_text(data.job(), entries); !seeds.empty())
    result.notes.push_back("Each instance counts by the mean over its " + seeds + '.');
  if (metric.better == Better::unknown)
    result.notes.push_back(
        fmt::format("Lower is assumed to be better for {}; --better says otherwise.", metric.name));
  const auto is_infinite = [](double cost) { return std::isinf(cost); };
  if (const auto count = std::ranges::count_if(pairs.firsts, is_infinite) +
                         std::ranges::count_if(pairs.seconds, is_infinite);
      count > 0) {
    result.notes.push_back(
        fmt::format("On {}, one lost by failing, a disproved bound or the time limit, which counts "
                    "as the largest difference.",
                    count_text(count, "instance")));
  }
  result.left_out =
      (table.where.empty() ? data.planned_instances() : std::ssize(scores.instances)) -
      std::ssize(pairs.firsts);
  if (result.left_out > 0)
    result.notes.push_back(fmt::format("Left out {}, not run by both or without a figure.",
                                       count_text(result.left_out, "instance")));
  return result;
}

}  // namespace fairgrid
