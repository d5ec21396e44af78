#pragma once

#include "algorithms/core/problem.hpp"
#include "algorithms/unrelated_machines/auto/prices.hpp"

namespace fairgrid::unrelated_machines {

/// Each job's `width` cheapest pairs among those given, cheapest first. Ties fall at random.
Pairs shortlist(const Pairs& pairs, const TimePrices& prices, int width, Random& random);

/// Each job in turn takes its first pair that ends by `target`, or else the one that ends first.
Solution first_fit_schedule(const Pairs& pairs, int machines, Time target);

}  // namespace fairgrid::unrelated_machines
