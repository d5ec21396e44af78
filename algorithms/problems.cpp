#include "algorithms/problems.hpp"

#include "algorithms/machine_covering/problem.hpp"

namespace fairgrid {

std::vector<Problem> built_in_problems() {
  std::vector<Problem> problems;
  problems.push_back(machine_covering::problem());
  return problems;
}

}  // namespace fairgrid
