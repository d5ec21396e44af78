// The chart of each algorithm's gap against time.
#include <algorithm>

#include "engine/analysis/anytime.hpp"
#include "engine/analysis/charts.hpp"
#include "engine/analysis/statistics.hpp"

namespace fairgrid {
namespace {

constexpr int moments = 100;
/// Quartiles of more than these would look no different.
constexpr std::size_t most_sampled_instances = 2000;
constexpr double no_solution_yet = 100;
/// More would hide each other.
constexpr std::size_t most_bands = 3;

/// One run's points, each with its gap in percent as the objective.
using GapTrace = std::vector<TracePoint>;

Chart::Series quartiles_in_time(const std::vector<GapTrace>& runs, const ChartAxis& time) {
  Chart::Series series;
  std::vector<double> gaps(runs.size());
  for (int moment = 0; moment <= moments && !runs.empty(); ++moment) {
    const double seconds = moment == moments
                               ? time.high
                               : time.low * std::pow(time.high / time.low, 1.0 * moment / moments);
    for (std::size_t run = 0; run < runs.size(); ++run)
      gaps[run] = std::fmin(point_at(runs[run], seconds).objective, no_solution_yet);
    std::ranges::sort(gaps);
    // A median between a gap and no solution would be a figure that no run had.
    if (gaps[gaps.size() / 2] == no_solution_yet) continue;
    series.points.emplace_back(seconds, quantile(gaps, 0.5));
    series.band.emplace_back(quantile(gaps, 0.25), quantile(gaps, 0.75));
  }
  return series;
}

void fit_gap_axis(Chart& chart) {
  double smallest = no_solution_yet;
  double largest = 0;
  for (const Chart::Series& series : chart.series) {
    for (const auto& [seconds, median] : series.points) {
      largest = std::max(largest, median);
      if (median > 0) smallest = std::min(smallest, median);
    }
    largest = std::max(largest, series.band.back().second);
    if (series.band.back().second > 0) smallest = std::min(smallest, series.band.back().second);
  }
  if (largest == 0) smallest = largest = 1;
  const double first_tick = std::pow(10, std::floor(std::log10(std::max(smallest, largest / 1e4))));
  chart.y = {
      chart.y.label, false, -first_tick / 5, std::min(3 * largest, 1.1 * no_solution_yet), {0}};
  chart.y.linear_below = first_tick;
  for (int decade = 0; first_tick * std::pow(10, decade) <= chart.y.high; ++decade)
    chart.y.ticks.push_back(first_tick * std::pow(10, decade));
}

}  // namespace

Chart gap_curves(const Dataset& data, const Contest& contest,
                 std::span<const std::size_t> entries) {
  const std::vector<std::size_t>& instances = contest.instances();
  const std::vector<std::size_t> ranked = data.entries_labelled(contest.ranking());
  const double limit = data.job().limits.time_limit().value_or(INFINITY);
  std::map<std::size_t, std::vector<GapTrace>> traces;
  Chart chart{.shape = Chart::Shape::bands, .x = time_axis("time"), .y = {"gap to the best (%)"}};
  for (std::size_t index = 0; index < instances.size();
       index += instances.size() / most_sampled_instances + 1) {
    const double best = best_ever(data, instances[index], ranked);
    for (const std::size_t entry : entries) {
      for (auto [run, end] = data.runs(instances[index], entry); run < end && data.status(run);
           ++run) {
        for (TracePoint& point : traces[entry].emplace_back(progress_of(data, run))) {
          point.objective = data.order().ties(point.objective, best)
                                ? 0
                                : 100 * primal_gap(point.objective, best);
          // An answer within the allowance is the run's at the limit.
          point.seconds = std::min(point.seconds, limit);
          chart.x.include(std::max(point.seconds, least_seconds));
        }
      }
    }
  }
  if (chart.x.low > chart.x.high) return chart;
  chart.x.high = std::min(2 * chart.x.high, limit);
  chart.x.low = std::min(chart.x.low, chart.x.high / 2);
  const ChartAxis time = chart.x;
  chart.x.low = INFINITY;
  for (const std::size_t entry : entries) {
    Chart::Series series = quartiles_in_time(traces[entry], time);
    series.label = data.job().entries[entry].label;
    series.colour = std::ranges::find(entries, entry) - entries.begin();
    chart.add(std::move(series));
  }
  chart.x.low /= 1.5;
  fit_gap_axis(chart);
  const auto leaders = std::span(ranked).first(std::min(most_bands, ranked.size()));
  for (Chart::Series& series : chart.series) {
    if (std::ranges::count(leaders, entries[series.colour]) == 0) series.band.clear();
  }
  return chart;
}

}  // namespace fairgrid
