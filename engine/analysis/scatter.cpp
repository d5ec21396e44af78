// The chart of one algorithm against another.
#include <fmt/format.h>

#include <algorithm>

#include "engine/analysis/charts.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

constexpr std::size_t most_dots = 2000;

/// The pair's figures, by instance. A gap is to the best of all that are in the report.
struct PairFigures {
  TableMetric metric;
  std::array<std::vector<double>, 2> values;

  PairFigures(const Dataset& data, const Contest& contest, const std::vector<std::string>& pair,
              const std::string& name) {
    std::vector<std::string> labels = contest.ranking();
    for (const std::string& label : pair) {
      if (std::ranges::count(labels, label) == 0) labels.push_back(label);
    }
    const Scores scores = score(data, {.metric = name, .algorithms = labels});
    metric = scores.metric;
    for (std::size_t side = 0; side < 2; ++side) {
      const std::size_t column =
          std::ranges::find(scores.entries, data.entry_labelled(pair[side])) -
          scores.entries.begin();
      values[side].resize(data.instances(), missing);
      for (std::size_t row = 0; column < scores.entries.size() && row < data.instances(); ++row)
        values[side][row] = scores.row(row)[column];
    }
  }

  [[nodiscard]] double greatest() const {
    double most = 0;
    for (const std::vector<double>& own : values) {
      for (const double value : own) most = std::fmax(most, value);
    }
    return most;
  }
};

PairFigures telling_figures(const Dataset& data, const Contest& contest,
                            const std::vector<std::string>& pair) {
  for (const char* metric : {"bound-gap", "gap"}) {
    if (data.job().is_decision) break;
    if (PairFigures gaps(data, contest, pair, metric); gaps.greatest() > 0) return gaps;
  }
  return {data, contest, pair, "time"};
}

/// Of a pair, the later of these counts.
enum class Dot { in_time, timeout, no_answer, none };

std::pair<double, Dot> place_of(const Dataset& data, const PairFigures& figures,
                                std::size_t instance, const std::string& label, std::size_t side,
                                double edge) {
  const auto standing = data.standing(instance, data.entry_labelled(label));
  const double value = figures.values[side][instance];
  if (!standing || (std::isnan(value) && standing->answered() > 0)) return {0, Dot::none};
  if (std::isnan(value) || standing->answered() + standing->timeouts == 0)
    return {edge, Dot::no_answer};
  return {figures.metric.is_in_seconds() ? std::min(std::max(value, least_seconds), edge) : value,
          standing->timeouts > 0 ? Dot::timeout : Dot::in_time};
}

}  // namespace

Chart scatter_chart(const Dataset& data, const Contest& contest,
                    const std::vector<std::string>& pair) {
  const PairFigures figures = telling_figures(data, contest, pair);
  const bool is_timed = figures.metric.is_in_seconds();
  const bool timeouts_matter = data.job().is_decision || data.has_proofs();
  const double limit = is_timed ? cpu_time_given(data.job().limits) : INFINITY;
  const double greatest = std::max(figures.greatest(), least_seconds);
  const double edge = std::min(limit, greatest * (is_timed ? 1.5 : 1.05));
  std::array<Chart::Series, 3> kinds{{{"in time", 0}, {"timeout", 1}, {"no answer", 6}}};
  const std::size_t stride = data.instances() / most_dots + 1;
  std::int64_t dots = 0;
  for (std::size_t instance = 0; instance < data.instances(); instance += stride) {
    const auto [across, kind] = place_of(data, figures, instance, pair[0], 0, edge);
    const auto [up, others_kind] = place_of(data, figures, instance, pair[1], 1, edge);
    const Dot dot = std::max(kind, others_kind);
    if (dot == Dot::none) continue;
    kinds[dot == Dot::timeout && !timeouts_matter ? 0 : static_cast<int>(dot)].points.emplace_back(
        across, up);
    ++dots;
  }
  const std::string words = ": " + (is_timed ? figures.metric.words : figures.metric.heading());
  Chart chart{.title = pair[0] + " against " + pair[1],
              .caption = fmt::format(
                  "A dot for each of {}{}; on the diagonal the two are equal.{}",
                  count_text(dots, "instance"), stride > 1 ? ", an even sample" : "",
                  kinds[2].points.empty() ? "" : " One with no answer lies on the edge."),
              .shape = Chart::Shape::dots};
  for (Chart::Series& series : kinds) chart.add(std::move(series));
  const double low = std::min(chart.x.low, chart.y.low);
  chart.x = {.logarithmic = is_timed,
             .low = is_timed ? low / 1.5 : low - (edge - low) / 30,
             .high = edge,
             .is_time = is_timed};
  chart.y = chart.x;
  chart.x.label = pair[0] + words;
  chart.y.label = pair[1] + words;
  return chart;
}

}  // namespace fairgrid
