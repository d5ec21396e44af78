#pragma once

#include "engine/analysis/scores.hpp"
#include "engine/analysis/statistics.hpp"
#include "io/render/comparison.hpp"

namespace fairgrid {

/// The first of the table's two algorithms against the second, by its metric. Throws InputError if
/// they share no instance.
Comparison compare(const Dataset& data, const TableSpec& table);

/// Adds a test over the seeds for each instance that both have run.
void test_each_instance(const Dataset& data, const TableSpec& table, Comparison& comparison);

/// Pairs of costs for Wilcoxon's test, where lower wins.
struct CostPairs {
  std::vector<double> firsts;
  std::vector<double> seconds;

  /// `sign` is 1 if the first wins. Costs that are NaN, or that do not show it, give way to the
  /// largest of all differences.
  void add(int sign, double first, double second);
};

}  // namespace fairgrid
