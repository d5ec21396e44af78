#pragma once

#include "algorithms/fair_allocation/lp/prices.hpp"
#include "algorithms/fair_allocation/lp/product_form.hpp"

namespace fairgrid::fair_allocation {

/// The LP value of any instance for which `known_bound` is positive. The result is computed from
/// prices, so it is a valid bound whatever Clp's rounding, and also after a stop.
double sifted_bound(const Instance& instance, Goal goal, double known_bound, Stop stop);

/// The LP value by the quickest way: the closed form if it is exact, or else sifting.
double lp_bound(const Instance& instance, const ProductForm& product, Goal goal, Stop stop);

}  // namespace fairgrid::fair_allocation
