#pragma once

#include "algorithms/balance/model.hpp"

namespace fairgrid::balance {

/// Narrows the limits to what they imply, and says whether counting leaves room for a schedule.
/// It loses none. The time is about that of sorting the machines in each dimension.
bool narrow(const Model& model, Limits& limits);

}  // namespace fairgrid::balance
