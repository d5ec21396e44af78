#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "io/render/document.hpp"

namespace fairgrid {

inline constexpr double significance = 0.05;

/// The ways to take the repeats on one instance together.
inline const std::vector<std::string> repeats_names{"mean", "best", "worst", "median", "sd"};

/// How a table sums up the figures of many instances.
struct Statistic {
  std::string_view name;
  /// What a title starts with.
  std::string_view words;
  /// Gets at least one value, the least first and the greatest last. It may reorder them.
  std::optional<Estimate> (*of)(std::span<double> values);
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

/// Of a sample, so over n - 1. NaN for a single value.
double standard_deviation(std::span<const double> values);

struct RankSumTest {
  /// In how many pairs the first's figure is the lower, with a tie as half.
  double statistic = 0;
  double p_value = 1;
  /// Vargha and Delaney's A: the share of those pairs.
  double effect_size = 0.5;
};

/// Mann and Whitney's two-sided test. For up to 60 figures in all, the distribution is the exact
/// one of their actual ranks. Beyond that it is normal, corrected for ties. Figures may be
/// infinite.
RankSumTest mann_whitney(std::span<const double> first, std::span<const double> second);

/// Corrects p-values for their number.
std::vector<double> holm(const std::vector<double>& p_values);

struct SignedRankTest {
  double statistic = 0;
  double p_value = 1;
  /// The rank-biserial correlation: 1 if every difference is positive, -1 if negative.
  double effect_size = 0;
};

/// Wilcoxon's two-sided test of the differences `first` - `second`, with those that are zero up to
/// rounding dropped. For up to 50 differences the distribution is the exact one of their actual
/// ranks, ties included. Beyond that it is normal, with the variance of those ranks. One of a pair
/// may be infinite.
SignedRankTest wilcoxon(std::span<const double> first, std::span<const double> second);

/// The two-sided chance of a split at least this uneven, if either side is as likely to win.
double sign_test(std::int64_t wins, std::int64_t losses);

struct FriedmanTest {
  double statistic = 0;
  double p_value = 1;
  /// Each treatment against the one of lowest mean rank. The data chose that one, so Holm's
  /// correction is for all pairs (García and Herrera, 2008).
  std::vector<double> adjusted_p_values;
};

/// `squared_deviations` are those of all single ranks from the middle one, which corrects for ties.
FriedmanTest friedman(std::span<const double> mean_ranks, std::size_t blocks,
                      double squared_deviations);

/// The least difference of two mean ranks that Nemenyi's test calls significant, at 5% for all
/// pairs together.
double critical_difference(std::size_t treatments, std::size_t blocks);

}  // namespace fairgrid
