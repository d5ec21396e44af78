// The solver of both problems on identical machines, for any problem to call.
#pragma once

#include "algorithms/core/problem.hpp"
#include "algorithms/identical/instance.hpp"

namespace fairgrid::identical {

/// A solver that calls it has this in its own revision.
inline constexpr int auto_revision = 4;

/// Maximises the smallest load, or minimises the makespan. It always returns a schedule and a valid
/// bound, and tells the run's trace of both. Of the run it uses only that, and the random numbers.
Answer solve_automatically(Sense sense, const Instance& instance, Run& run, Budget& budget,
                           const Settings& options = {});

}  // namespace fairgrid::identical
