#include "algorithms/problems.hpp"

#include "algorithms/balance/problem.hpp"
#include "algorithms/bin_packing/problem.hpp"
#include "algorithms/fair_allocation/problem.hpp"
#include "algorithms/fair_sequences/problem.hpp"
#include "algorithms/identical_machines/problem.hpp"
#include "algorithms/machine_covering/problem.hpp"
#include "algorithms/semi_matching/problem.hpp"
#include "algorithms/unrelated_machines/problem.hpp"
#include "io/instances/forms.hpp"

namespace fairgrid {
namespace {

std::vector<Problem> assemble_problems() {
  std::vector<Problem> problems;
  const auto add = [&](Problem problem, Forms forms) {
    problem.forms = std::move(forms);
    problems.push_back(std::move(problem));
  };
  add(machine_covering::problem(), machine_covering_forms());
  add(semi_matching::problem(), semi_matching_forms());
  add(fair_sequences::problem(), fair_sequences_forms());
  add(unrelated_machines::problem(), unrelated_machines_forms());
  add(fair_allocation::problem(), fair_allocation_forms());
  add(identical_machines::problem(), identical_machines_forms());
  add(bin_packing::problem(), bin_packing_forms());
  add(balance::problem(), balance_forms());
  return problems;
}

}  // namespace

std::vector<Problem> built_in_problems() {
  // Copies of one list, so that a function which a user's program has replaced can be told.
  static const std::vector<Problem> problems = assemble_problems();
  return problems;
}

}  // namespace fairgrid
