#pragma once

#include <utility>
#include <vector>

namespace fairgrid::testing {

/// The 33 pairs of jobs and machines in Jemmali's Table III.
inline std::vector<std::pair<int, int>> covering_grid() {
  std::vector<std::pair<int, int>> cells;
  const auto add = [&](const std::vector<int>& jobs, const std::vector<int>& machines) {
    for (const int n : jobs) {
      for (const int m : machines) cells.emplace_back(n, m);
    }
  };
  add({10}, {2, 3, 5});
  add({25, 50}, {2, 3, 5, 10, 15});
  add({100, 250}, {3, 5, 10, 15, 25, 30});
  add({300, 500}, {10, 15, 30, 50});
  return cells;
}

}  // namespace fairgrid::testing
