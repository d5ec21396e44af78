// Figures of a run's way to its result.
//
// T. Berthold, "Measuring the impact of primal heuristics", Operations Research Letters 41(6),
// 2013.
#pragma once

#include "engine/analysis/dataset.hpp"

namespace fairgrid {

/// The run's trace. For a run that kept none, its row is the one point.
std::vector<TracePoint> progress_of(const Dataset& data, std::size_t run);

/// When the objective was first as good as this one.
double time_to_reach(std::span<const TracePoint> points, double objective, Sense sense);

/// Berthold's gap, from 0 to 1. It is 1 for no solution, and for one of the other sign.
double primal_gap(double objective, double best);

/// The area under the primal gap from 0 to the horizon, in seconds.
double primal_integral(std::span<const TracePoint> points, double best, double horizon);

/// The best of the known objective and those of these entries' runs; NaN if there is none.
double best_ever(const Dataset& data, std::size_t instance, std::span<const std::size_t> entries);

}  // namespace fairgrid
