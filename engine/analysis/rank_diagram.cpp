// The critical-difference diagram.
//
// J. Demšar, "Statistical comparisons of classifiers over multiple data sets", Journal of Machine
//   Learning Research 7, 2006.
#include <algorithm>

#include "engine/analysis/charts.hpp"
#include "engine/analysis/statistics.hpp"

namespace fairgrid {

Chart rank_diagram(const Dataset& data, const Scores& objectives) {
  const std::size_t count = objectives.entries.size();
  const std::vector<double> costs = objectives.shared_costs();
  Chart chart{.shape = Chart::Shape::ranks};
  if (count < 3 || costs.size() < 2 * count) return chart;

  const std::vector<double> ranks = friedman(costs, count).mean_ranks;
  for (std::size_t column = 0; column < count; ++column) {
    const std::size_t entry = objectives.entries[column];
    chart.add({data.job().entries[entry].label, entry, {{ranks[column], 0}}});
  }
  const auto rank = [](const Chart::Series& series) { return series.points[0].first; };
  std::ranges::stable_sort(chart.series, {}, rank);
  chart.critical_difference = critical_difference(count, costs.size() / count);
  // Each clique is a longest run of neighbours that the test cannot tell apart.
  for (std::size_t first = 0, covered = 0; first < count; ++first) {
    std::size_t last = first;
    while (last + 1 < count &&
           rank(chart.series[last + 1]) - rank(chart.series[first]) < chart.critical_difference)
      ++last;
    if (last > std::max(first, covered))
      chart.cliques.emplace_back(rank(chart.series[first]), rank(chart.series[last]));
    covered = last;
  }
  return chart;
}

}  // namespace fairgrid
