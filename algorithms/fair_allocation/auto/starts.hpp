// Two roundings of the LP. With many jobs a machine they come close to its bound at once, where
// exchanges would have to move every job.
#pragma once

#include "algorithms/core/problem.hpp"
#include "algorithms/fair_allocation/lp/prices.hpp"

namespace fairgrid::fair_allocation {

/// For machines that agree on which jobs pay best for their work. The machine that needs the
/// best-paying jobs goes first, and each takes the least dense run of jobs that nearly meets the
/// bound.
Solution fill_by_density(const Instance& instance, double bound, Stop stop);

/// For machines that rank the jobs differently. The jobs come in random order, each to the machine
/// where it gains most, at prices that keep every machine on pace for the bound.
Solution fill_by_prices(const Instance& instance, const MachineDuals& prices, double bound,
                        Random& random, Stop stop);

}  // namespace fairgrid::fair_allocation
