#include "algorithms/problems.hpp"

#include "algorithms/fair_allocation/problem.hpp"
#include "algorithms/fair_sequences/problem.hpp"
#include "algorithms/machine_covering/problem.hpp"
#include "algorithms/semi_matching/problem.hpp"
#include "algorithms/unrelated_machines/problem.hpp"

namespace fairgrid {

std::vector<Problem> built_in_problems() {
  std::vector<Problem> problems;
  problems.push_back(machine_covering::problem());
  problems.push_back(semi_matching::problem());
  problems.push_back(fair_sequences::problem());
  problems.push_back(unrelated_machines::problem());
  problems.push_back(fair_allocation::problem());
  return problems;
}

}  // namespace fairgrid
