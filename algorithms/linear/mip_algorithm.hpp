// What every algorithm on Cbc shares: its limits, and its count of nodes.
#pragma once

#include "algorithms/core/problem.hpp"

namespace fairgrid {

/// Asked before a model is built. With more coefficients, Cbc needs gigabytes and cannot be
/// stopped in time.
constexpr bool fits_cbc(std::int64_t coefficients) { return coefficients <= 2'000'000; }

inline Algorithm on_cbc(std::string name, std::string summary, int revision,
                        InstanceFunction<Answer, Run&> solve, std::vector<Metric> metrics = {}) {
  metrics.push_back({"nodes", "branch-and-bound nodes", Better::lower});
  const Parameter nodes = Parameter::integer("nodes", "the most branch-and-bound nodes", 0,
                                             Budget::unlimited, Budget::unlimited);
  return {std::move(name), std::move(summary), revision,
          {nodes},         std::move(metrics), std::move(solve)};
}

inline std::int64_t node_limit(const Run& run) { return run.settings.integer("nodes"); }
inline Measurement nodes_searched(std::int64_t nodes) {
  return {"nodes", static_cast<double>(nodes)};
}

}  // namespace fairgrid
