#pragma once

#include "algorithms/balance/instance.hpp"

namespace fairgrid::balance {

/// A schedule that keeps the rules and is no worse, but fitter for use: with no machine empty that
/// could have a job, with loads closer together, and with no move that gains nothing. The work is
/// counted, so the result repeats unless the stop comes first.
Solution even_out(const Instance& instance, SolutionView machine_of, Stop stop);

}  // namespace fairgrid::balance
