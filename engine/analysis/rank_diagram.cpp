// The critical-difference diagram.
//
// J. Demšar, "Statistical comparisons of classifiers over multiple data sets", Journal of Machine
//   Learning Research 7, 2006.
#include <algorithm>

#include "engine/analysis/charts.hpp"
#include "engine/analysis/statistics.hpp"

namespace fairgrid {

Chart rank_diagram(const Contest& contest, std::span<const std::size_t> entries) {
  Chart chart{.shape = Chart::Shape::ranks};
  if (contest.places().size() < 3 || contest.instances().size() < 2) return chart;

  const std::size_t count = entries.size();
  for (std::size_t place = 0; place < count; ++place) {
    const std::size_t colour =
        std::ranges::find(entries, contest.places()[place].entry) - entries.begin();
    chart.add({contest.label(place), colour, {{contest.mean_rank(place), 0}}});
  }
  const auto rank = [](const Chart::Series& series) { return series.points[0].first; };
  chart.critical_difference =
      critical_difference(contest.places().size(), contest.instances().size());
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
