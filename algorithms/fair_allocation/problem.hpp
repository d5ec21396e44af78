// The thesis: Yi-An Lin, "iSMART: an approximation algorithm for fair job allocation on unrelated
//   machines", master's thesis, National Taiwan University, 2017.
#pragma once

#include "algorithms/core/problem.hpp"
#include "algorithms/fair_allocation/instance.hpp"

namespace fairgrid::fair_allocation {

Problem problem();

std::vector<Parameter> grid();

/// An instance of the thesis's section 5.1, for a cell of that grid.
Instance generate(const Settings& cell, Random& random);

/// The lowest score and the total benefit. With the algorithms it shares only Capacity, the rule
/// for what fits.
Evaluation check(const Instance& instance, SolutionView machine_of);

/// The proof that a solution is optimal, as `Problem::certify` wants it.
std::optional<std::string> certify(const Instance& instance, SolutionView machine_of, Stop stop);

Algorithm genetic();
Algorithm lp();
Algorithm mip();
Algorithm automatic();

}  // namespace fairgrid::fair_allocation
