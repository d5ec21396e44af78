// The assignment LP, in which an item may be split among machines. It sees what counting does not
// where machines differ: a set of them that too many items need, or resources that pull two ways.
#pragma once

#include "algorithms/balance/model.hpp"
#include "algorithms/search/decision.hpp"

namespace fairgrid::balance {

/// A weight on each machine's sum in each dimension, positive for its upper limit and negative for
/// its lower one. No schedule's weighted sums add up to less than `least_total`, whatever the
/// limits.
struct Weighing {
  std::vector<std::vector<double>> weights;
  long double least_total = 0;

  [[nodiscard]] bool refutes(const Limits& limits) const;
};

/// From the LP's duals, if they refute the limits. Every machine must be in use.
std::optional<Weighing> weigh_fractions(const Model& model, const Limits& limits, Budget& budget);

}  // namespace fairgrid::balance
