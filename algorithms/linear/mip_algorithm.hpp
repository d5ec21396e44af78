// What every algorithm on Cbc shares: its limits, and its count of nodes.
#pragma once

#include <cstdint>

#include "algorithms/core/problem.hpp"

namespace fairgrid {

/// Asked before a model is built. With more coefficients, Cbc needs gigabytes and cannot be
/// stopped in time.
constexpr bool fits_cbc(std::int64_t coefficients) { return coefficients <= 2'000'000; }

inline Parameter nodes_parameter() {
  return Parameter::integer("nodes", "the most branch-and-bound nodes", 0, Budget::unlimited,
                            Budget::unlimited);
}
inline std::int64_t node_limit(const Run& run) { return run.settings.integer("nodes"); }

inline Metric nodes_metric() { return {"nodes", "branch-and-bound nodes"}; }
inline Measurement nodes_searched(std::int64_t nodes) {
  return {"nodes", static_cast<double>(nodes)};
}

}  // namespace fairgrid
