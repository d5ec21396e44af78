// The solvers of identical machines and bin packing, on the items with their rules left aside.
#pragma once

#include "algorithms/balance/model.hpp"

namespace fairgrid::balance {

/// Whether the goal sees no difference among the machines, so that those solvers give a bound.
bool has_plain_relaxation(const Instance& instance, const Question& rules);

/// Whether, beyond that, no rule can bind, so that they give the answer.
bool is_plain(const Instance& instance, const Question& rules);

/// The items' machines, and a bound on the goal's objective, which must not be the spread.
Answer solve_plain(Goal goal, const Instance& instance, const Question& rules, const Run& run,
                   Random& random, Budget& budget);

}  // namespace fairgrid::balance
