// Bin completion, for machines with next to no slack. The ways to complete a job's machine are then
// sums in a narrow window, and a table of subset sums lists them with no dead end. Two rules leave
// few. If one job makes the load exactly the target, no other way is tried. If two jobs do, no
// other way with either of them is tried, since its further jobs could trade places with the
// second. The search fills every machine that has one way left, and then branches on the job with
// the fewest ways.
//
// A. S. Fukunaga and R. E. Korf, "Bin completion algorithms for multicontainer packing, knapsack,
//   and covering problems", Journal of Artificial Intelligence Research 28, 2007.
#pragma once

#include "algorithms/identical/auto/stock.hpp"
#include "algorithms/search/decision.hpp"

namespace fairgrid::identical {

/// Whether the slack is small, the machines hold few jobs, and the table fits.
bool suits_completions(const Stock& stock, Target target, int machines);

/// About what it takes to fill the machines that have one way. A turn with less achieves nothing.
inline std::int64_t least_completion_work(int jobs, int machines) {
  constexpr std::int64_t most_granted = 20'000'000;
  return std::min(std::int64_t{50} * jobs * machines, most_granted);
}

/// The jobs that a schedule leaves with no machine meet the target together, on the last one.
SearchResult decide_by_completions(const Stock& stock, Target target, int machines, Random& random,
                                   Budget& budget);

}  // namespace fairgrid::identical
