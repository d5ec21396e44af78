// What whole jobs add to the LP's bounds.
#pragma once

#include <cmath>
#include <optional>

#include "algorithms/core/budget.hpp"
#include "algorithms/fair_allocation/instance.hpp"

namespace fairgrid::fair_allocation {

/// The largest number of which all these are multiples, or 0 if there is none in millionths.
double grain_of(const std::vector<double>& numbers);

/// Whether there are too few jobs, or none with a benefit fits some machine. The optimum is then 0.
bool some_machine_earns_nothing(const Instance& instance);

/// Lowers a bound to the nearest score that some machine can have, if the benefits have at most
/// six decimals. After a stop it leaves the bound as it is.
double attainable_score(const Instance& instance, double bound, Stop stop = {});

/// A bound is infinite if a stop came before it was known.
inline std::optional<double> if_known(double bound) {
  return std::isfinite(bound) ? std::optional(bound) : std::nullopt;
}

}  // namespace fairgrid::fair_allocation
