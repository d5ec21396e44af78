#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "algorithms/fair_allocation/instance.hpp"

namespace fairgrid::fair_allocation {

using Ticks = std::int64_t;

/// The one rule for what fits. Workloads are rounded up to whole ticks, each at most 2^-56 of the
/// capacity, so a load does not depend on the order of its sum and never hides an excess.
class Capacity {
 public:
  explicit Capacity(double capacity)
      : ticks_per_unit_(std::ldexp(1.0, 56 - std::ilogb(capacity))),
        limit_(static_cast<Ticks>(capacity * (1 + capacity_tolerance) * ticks_per_unit_)) {}

  /// Saturates above the limit, low enough for a sum of thirty not to overflow.
  [[nodiscard]] Ticks ticks(double workload) const {
    const double exact = std::min(workload * ticks_per_unit_, 0x1p58);
    const auto whole = static_cast<Ticks>(exact);
    return whole + static_cast<Ticks>(static_cast<double>(whole) < exact);
  }
  [[nodiscard]] Ticks limit() const { return limit_; }
  [[nodiscard]] bool holds(double workload) const { return ticks(workload) <= limit_; }

 private:
  double ticks_per_unit_;
  Ticks limit_;
};

}  // namespace fairgrid::fair_allocation
