#include "engine/analysis/comparison.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "algorithms/core/names.hpp"
#include "engine/analysis/table_keys.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

/// 1 if the first wins; nothing if the metric cannot tell. A figure that a run lost by failing or
/// by being stopped is a loss, since leaving it out would help.
std::optional<int> winner_by(const TableMetric& metric, const RunOrder& order,
                             const std::array<Standing, 2>& standings,
                             const std::array<double, 2>& costs) {
  const auto& [one, other] = standings;
  if (metric.is_of_objective()) return order.compare(one, other).at(Depth::objective);
  const auto fewer = [](double own, double others) { return own < others ? 1 : -1; };
  if (!metric.counts_failures()) {
    if (one.share(one.failed) != other.share(other.failed))
      return fewer(one.share(one.failed), other.share(other.failed));
    if (one.failed > 0) return 0;
    const bool is_time = metric.column == "cpu_seconds" || metric.column == "wall_seconds";
    const bool lacks_figure = std::isnan(costs[0]) || std::isnan(costs[1]);
    const double stopped = one.share(one.timeouts);
    const double others_stopped = other.share(other.timeouts);
    if (is_time && stopped != others_stopped) return fewer(stopped, others_stopped);
    if (is_time && stopped == 1) return 0;
    if (std::isnan(costs[0]) && !std::isnan(costs[1]) && stopped > 0) return -1;
    if (std::isnan(costs[1]) && !std::isnan(costs[0]) && others_stopped > 0) return 1;
    if (lacks_figure) return std::nullopt;
  }
  return same_figure(costs[0], costs[1]) ? 0 : fewer(costs[0], costs[1]);
}

}  // namespace

void CostPairs::add(int sign, double first, double second) {
  const bool shows_it = sign * (second - first) > 0 && !same_figure(first, second);
  firsts.push_back(shows_it ? first : sign < 0 ? INFINITY : 0);
  seconds.push_back(shows_it ? second : sign > 0 ? INFINITY : 0);
}

Comparison compare(const Dataset& data, const TableSpec& table) {
  validate_table_key(data.job(), table, "metric");
  const std::vector<std::size_t> entries = data.entries_labelled(table.algorithms);
  const Scores scores = score(data, table);
  TableMetric metric = scores.metric;
  Comparison result{
      .first = table.algorithms[0], .second = table.algorithms[1], .metric = metric.heading()};
  const double sign = metric.better == Better::higher ? -1 : 1;
  // The order of runs is not the judge of a direction that the user has turned round.
  if (metric.better != metric_of({.metric = table.metric}, data.job()).better &&
      metric.is_of_objective())
    metric.column.clear();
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
    const std::optional<int> winner = winner_by(metric, data.order(), {*one, *other}, costs);
    if (!winner) continue;
    ++(*winner > 0 ? result.wins : *winner < 0 ? result.losses : result.ties);
    const bool failures_decide = !metric.counts_failures() && one->failed + other->failed > 0;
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
