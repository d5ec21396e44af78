#pragma once

#include "algorithms/balance/instance.hpp"

namespace fairgrid::balance {

/// Whether the budget is enough to prove that no schedule keeps the rules.
bool is_refuted(const Instance& instance, Budget& budget);

}  // namespace fairgrid::balance
