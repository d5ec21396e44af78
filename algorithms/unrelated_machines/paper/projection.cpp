#include "algorithms/unrelated_machines/paper/projection.hpp"

#include <algorithm>
#include <functional>

namespace fairgrid::unrelated_machines {

void project_onto_simplex(std::span<double> point, std::vector<double>& sorted) {
  sorted.assign(point.begin(), point.end());
  std::ranges::sort(sorted, std::greater{});
  // The coordinates that stay positive are the largest few, and all drop by the same shift.
  double sum = sorted.front();
  double shift = sum - 1;
  for (std::size_t kept = 1; kept < sorted.size() && sorted[kept] > shift; ++kept) {
    sum += sorted[kept];
    shift = (sum - 1) / static_cast<double>(kept + 1);
  }
  for (double& coordinate : point) coordinate = std::max(coordinate - shift, 0.0);
}

}  // namespace fairgrid::unrelated_machines
