#pragma once

#include "algorithms/core/budget.hpp"
#include "algorithms/fair_allocation/auto/node.hpp"
#include "algorithms/search/decision.hpp"

namespace fairgrid::fair_allocation {

/// A linear relaxation of a node. Clp only suggests prices: what follows from them is worked out
/// apart from it, so that its rounding cannot refute a node that has a solution.
class Relaxation {
 public:
  virtual ~Relaxation() = default;

  /// Takes a node that is settled and not solved. It may narrow the node, but loses no solution.
  /// `found` means that the relaxation has a solution.
  virtual Decision examine(Node& node, Budget& budget) = 0;

  /// After that, how many jobs the relaxation gives to each pair.
  [[nodiscard]] const std::vector<double>& amounts() const { return amounts_; }

 protected:
  /// The counted work of a solve that took so many pivots.
  static std::int64_t simplex_work(std::int64_t pivots, std::int64_t coefficients) {
    return 50'000 + 30 * coefficients + pivots * (3000 + coefficients);
  }
  /// A dual value as a price: never negative, and finite whatever Clp returned.
  static double as_price(double dual) { return dual > 0 ? std::min(dual, 1e9) : 0; }

  std::vector<double> amounts_;
};

}  // namespace fairgrid::fair_allocation
