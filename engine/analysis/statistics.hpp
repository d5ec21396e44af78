#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "io/render/document.hpp"

namespace fairgrid {

/// How a table sums up the figures of many instances.
struct Statistic {
  std::string_view name;
  /// What a title starts with.
  std::string_view words;
  /// Gets at least one value, in ascending order.
  std::optional<Estimate> (*of_sorted)(std::span<const double> values);
  /// Whether the table's shift is added to each value, and taken off the result.
  bool is_shifted = false;
};

std::span<const Statistic> statistics();
/// Throws InputError with the nearest name.
const Statistic& statistic_named(std::string_view name);

/// Nothing for no values, or a geometric mean of negative ones.
std::optional<Estimate> summarise(std::string_view statistic, std::vector<double> values,
                                  double shift = 0);

/// Equal, or for fractions equal up to rounding.
bool same_figure(double one, double other);

/// With linear interpolation.
double quantile(std::span<const double> sorted, double share);

struct SignedRankTest {
  double statistic = 0;
  double p_value = 1;
  /// The rank-biserial correlation: 1 if every difference is positive, -1 if negative.
  double effect_size = 0;
};

/// Wilcoxon's two-sided test of the differences `first` - `second`, with those that are zero up to
/// rounding dropped. For up to 50 differences the distribution is the exact one of their actual
/// ranks, ties included. Beyond that it is normal, with the variance of those ranks.
SignedRankTest wilcoxon(std::span<const double> first, std::span<const double> second);

struct FriedmanTest {
  double statistic = 0;
  double p_value = 1;
  std::vector<double> mean_ranks;
  /// Each treatment against the one of lowest mean rank, with Holm's correction (Demšar, 2006).
  std::vector<double> adjusted_p_values;
};

/// `values` holds a row of `treatments` figures for each block; the lowest has rank 1. Figures
/// that are equal up to rounding tie, and every p-value is corrected for ties.
FriedmanTest friedman(std::span<const double> values, std::size_t treatments);

/// The least difference of two mean ranks that Nemenyi's test calls significant, at 5% for all
/// pairs together.
double critical_difference(std::size_t treatments, std::size_t blocks);

}  // namespace fairgrid
