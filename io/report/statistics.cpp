#include "io/report/statistics.hpp"

#include <algorithm>
#include <boost/math/distributions/chi_squared.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <numbers>
#include <numeric>

namespace fairgrid {
namespace {

/// Ranks from 1, with equal values sharing their mean rank.
struct Ranking {
  std::vector<double> ranks;
  /// The sum of t^3 - t over the groups of t equal values.
  double ties = 0;

  explicit Ranking(std::span<const double> values) : ranks(values.size()) {
    std::vector<std::size_t> order(values.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](std::size_t index) { return values[index]; });
    for (std::size_t first = 0, end = 0; first < order.size(); first = end) {
      while (end < order.size() && values[order[end]] == values[order[first]]) ++end;
      for (std::size_t place = first; place < end; ++place)
        ranks[order[place]] = 0.5 * static_cast<double>(first + end + 1);
      ties += std::pow(end - first, 3) - static_cast<double>(end - first);
    }
  }
};

double two_sided_normal(double z) { return std::erfc(std::abs(z) / std::numbers::sqrt2); }

double two_sided_exact(std::size_t pairs, std::size_t positive_sum) {
  std::vector<double> chance(pairs * (pairs + 1) / 2 + 1);
  chance[0] = std::ldexp(1, -static_cast<int>(pairs));
  for (std::size_t rank = 1; rank <= pairs; ++rank) {
    for (std::size_t sum = chance.size() - 1; sum >= rank; --sum) chance[sum] += chance[sum - rank];
  }
  const auto observed = chance.begin() + static_cast<std::ptrdiff_t>(positive_sum);
  return std::min(1.0, 2 * std::min(std::reduce(chance.begin(), observed + 1),
                                    std::reduce(observed, chance.end())));
}

std::optional<double> margin_around(double mean, const std::vector<double>& values) {
  if (values.size() < 2) return std::nullopt;
  const auto count = static_cast<double>(values.size());
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  return boost::math::quantile(boost::math::students_t(count - 1), 0.975) *
         std::sqrt(squares / (count - 1) / count);
}

std::vector<double> holm_against_best(const std::vector<double>& mean_ranks, double error) {
  std::vector<std::size_t> order(mean_ranks.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t index) { return mean_ranks[index]; });
  std::vector<double> adjusted(order.size(), 1);
  double highest = 0;
  for (std::size_t left = order.size() - 1; left > 0; --left) {
    const double p_value =
        two_sided_normal((mean_ranks[order[left]] - mean_ranks[order[0]]) / error);
    adjusted[order[left]] = highest = std::clamp(static_cast<double>(left) * p_value, highest, 1.0);
  }
  return adjusted;
}

}  // namespace

double quantile(std::span<const double> sorted, double share) {
  const double place = share * static_cast<double>(sorted.size() - 1);
  const auto below = static_cast<std::size_t>(place);
  return std::lerp(sorted[below], sorted[std::min(below + 1, sorted.size() - 1)],
                   place - std::floor(place));
}

std::optional<Estimate> summarise(std::string_view statistic, std::vector<double> values) {
  if (values.empty()) return std::nullopt;
  if (statistic == "min") return Estimate{std::ranges::min(values)};
  if (statistic == "max") return Estimate{std::ranges::max(values)};
  if (statistic == "median") {
    std::ranges::sort(values);
    return Estimate{quantile(values, 0.5)};
  }
  if (statistic == "geomean") {
    if (std::ranges::min(values) < 0) return std::nullopt;
    for (double& value : values) value = std::log(value);
  }
  const auto sum = static_cast<double>(std::accumulate(values.begin(), values.end(), 0.0L));
  const double mean = sum / static_cast<double>(values.size());
  if (statistic == "sum") return Estimate{sum};
  if (statistic == "geomean") return Estimate{std::exp(mean)};
  return Estimate{mean, statistic == "interval" ? margin_around(mean, values) : std::nullopt};
}

SignedRankTest wilcoxon(const std::vector<double>& differences) {
  std::vector<double> nonzero = differences;
  std::erase(nonzero, 0);
  if (nonzero.empty()) return {};
  std::vector<double> sizes = nonzero;
  for (double& size : sizes) size = std::abs(size);
  const Ranking ranking(sizes);
  double positive = 0;
  for (std::size_t index = 0; index < nonzero.size(); ++index)
    positive += nonzero[index] > 0 ? ranking.ranks[index] : 0;

  const auto count = static_cast<double>(nonzero.size());
  const double total = count * (count + 1) / 2;
  SignedRankTest test{.statistic = std::min(positive, total - positive),
                      .effect_size = 2 * positive / total - 1};
  if (differences.size() <= 50 && nonzero.size() == differences.size()) {
    test.p_value = two_sided_exact(nonzero.size(), static_cast<std::size_t>(positive));
  } else {
    const double variance = (2 * total * (2 * count + 1) - ranking.ties / 2) / 24;
    test.p_value = two_sided_normal((positive - total / 2) / std::sqrt(variance));
  }
  return test;
}

FriedmanTest friedman(std::span<const double> values, std::size_t treatments) {
  const auto k = static_cast<double>(treatments);
  const double blocks = static_cast<double>(values.size()) / k;
  FriedmanTest test{.mean_ranks = std::vector<double>(treatments)};
  double ties = 0;
  for (; !values.empty(); values = values.subspan(treatments)) {
    const Ranking ranking(values.first(treatments));
    ties += ranking.ties;
    for (std::size_t index = 0; index < treatments; ++index)
      test.mean_ranks[index] += ranking.ranks[index];
  }
  double spread = 0;
  for (double& rank : test.mean_ranks) {
    rank /= blocks;
    spread += std::pow(rank - (k + 1) / 2, 2);
  }
  if (const double untied = 1 - ties / (blocks * k * (k * k - 1)); untied > 0) {
    test.statistic = 12 * blocks * spread / (k * (k + 1)) / untied;
    test.p_value = cdf(complement(boost::math::chi_squared(k - 1), test.statistic));
  }
  test.adjusted_p_values =
      holm_against_best(test.mean_ranks, std::sqrt(k * (k + 1) / (6 * blocks)));
  return test;
}

}  // namespace fairgrid
