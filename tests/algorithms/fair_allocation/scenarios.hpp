#pragma once

#include <string>

#include "algorithms/fair_allocation/problem.hpp"

namespace fairgrid::fair_allocation {

/// The relation, quality, tightness and capacity of each scenario, as in "XDTI".
inline std::vector<std::string> scenarios(std::string_view relations = "LXAR") {
  std::vector<std::string> all;
  for (const char relation : relations) {
    for (const char* rest : {"ILI", "ILD", "ITI", "ITD", "DLI", "DLD", "DTI", "DTD"}) {
      all.push_back(relation + std::string(rest));
    }
  }
  return all;
}

inline Instance draw(int machines, int jobs, const std::string& scenario, Random& random) {
  return generate({{"m", machines},
                   {"n", jobs},
                   {"relation", scenario.substr(0, 1)},
                   {"quality", scenario.substr(1, 1)},
                   {"tightness", scenario.substr(2, 1)},
                   {"capacity", scenario.substr(3, 1)}},
                  random);
}

}  // namespace fairgrid::fair_allocation
