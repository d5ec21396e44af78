#include "engine/analysis/statistics.hpp"

#include <algorithm>
#include <boost/math/distributions/chi_squared.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

#include "algorithms/core/names.hpp"

namespace fairgrid {
namespace {

constexpr std::size_t most_exact_differences = 50;
constexpr std::size_t most_exact_ranks = 60;

/// A figure to rank.
struct Ranked {
  double value = 0;
  /// The size of the rounded figures that `value` is the difference of. Their error is its error.
  double scale = 0;

  [[nodiscard]] bool ties_with(const Ranked& other) const {
    const double larger = std::max(scale, other.scale);
    return same_figure(larger + value, larger + other.value);
  }
};

Ranked distance_between(double one, double other) {
  const bool exact =
      (one == std::floor(one) && other == std::floor(other)) || std::isinf(one - other);
  return {std::abs(one - other), exact ? 0 : std::max(std::abs(one), std::abs(other))};
}

/// Ranks from 1, with figures that are equal up to rounding sharing their mean rank.
struct Ranking {
  std::vector<double> ranks;

  explicit Ranking(std::span<const Ranked> figures) : ranks(figures.size()) {
    std::vector<std::size_t> order(figures.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](std::size_t index) {
      return std::pair(figures[index].value, figures[index].scale);
    });
    for (std::size_t first = 0, end = 0; first < order.size(); first = end) {
      ++end;
      while (end < order.size() && figures[order[end]].ties_with(figures[order[end - 1]])) ++end;
      for (std::size_t place = first; place < end; ++place)
        ranks[order[place]] = 0.5 * static_cast<double>(first + end + 1);
    }
  }
};

double two_sided_normal(double z) { return std::erfc(std::abs(z) / std::numbers::sqrt2); }

/// Twice the chance that the ranks which draw a plus sign add up to at most `smaller_sum`. Sums
/// are counted in halves, as tied ranks may end in one. Counts up to 2^50 are exact in a double.
double two_sided_exact(std::span<const double> ranks, double smaller_sum) {
  std::vector<double> ways{1};
  ways.resize(static_cast<std::size_t>(2 * smaller_sum) + 1);
  for (const double rank : ranks) {
    const auto halves = static_cast<std::size_t>(2 * rank);
    for (std::size_t sum = ways.size() - 1; sum >= halves; --sum) ways[sum] += ways[sum - halves];
  }
  const double chance =
      std::ldexp(std::reduce(ways.begin(), ways.end()), -static_cast<int>(ranks.size()));
  return std::min(1.0, 2 * chance);
}

/// Twice the chance that `count` ranks, drawn from these, add up to a sum as far out as this one
/// on its side. Sums are counted in halves.
double two_sided_rank_sum(std::span<const double> ranks, std::size_t count, double sum) {
  const std::size_t sums = ranks.size() * (ranks.size() + 1) + 1;
  std::vector<std::vector<double>> ways(count + 1, std::vector<double>(sums));
  ways[0][0] = 1;
  for (const double rank : ranks) {
    const auto halves = static_cast<std::size_t>(2 * rank);
    for (std::size_t drawn = count; drawn > 0; --drawn) {
      for (std::size_t total = halves; total < sums; ++total)
        ways[drawn][total] += ways[drawn - 1][total - halves];
    }
  }
  const auto seen = ways[count].begin() + std::lround(2 * sum);
  const double at_most = std::reduce(ways[count].begin(), seen + 1);
  const double at_least = std::reduce(seen, ways[count].end());
  return std::min(1.0, 2 * std::min(at_most, at_least) / (at_most + at_least - *seen));
}

using Values = std::span<double>;
using Summary = std::optional<Estimate>;

long double sum_of(Values values) { return std::accumulate(values.begin(), values.end(), 0.0L); }

/// Rounding must not take a mean of equal values away from them.
double within(Values values, long double mean) {
  return std::clamp(static_cast<double>(mean), values.front(), values.back());
}

Summary arithmetic_mean(Values values) {
  return Estimate{within(values, sum_of(values) / static_cast<long double>(values.size()))};
}

Summary geometric_mean(Values values) {
  if (values.front() < 0) return std::nullopt;
  long double logarithms = 0;
  for (const double value : values) logarithms += std::log(value);
  return Estimate{within(values, std::exp(logarithms / static_cast<long double>(values.size())))};
}

Summary mean_with_interval(Values values) {
  const double mean = arithmetic_mean(values)->value;
  if (values.size() < 2) return Estimate{mean};
  const auto count = static_cast<double>(values.size());
  return Estimate{mean, boost::math::quantile(boost::math::students_t(count - 1), 0.975) *
                            standard_deviation(values) / std::sqrt(count)};
}

std::vector<double> holm_against_best(std::span<const double> mean_ranks, double error) {
  std::vector<double> distances;
  for (std::size_t one = 0; one < mean_ranks.size(); ++one) {
    for (const double other : mean_ranks.first(one))
      distances.push_back(std::abs(mean_ranks[one] - other));
  }
  std::ranges::sort(distances);
  std::vector<double> of_distance = distances;
  for (double& distance : of_distance) distance = two_sided_normal(distance / error);
  of_distance = holm(of_distance);
  const double best = std::ranges::min(mean_ranks);
  std::vector<double> adjusted;
  for (const double rank : mean_ranks) {
    const auto place = std::ranges::lower_bound(distances, rank - best) - distances.begin();
    adjusted.push_back(rank == best ? 1 : of_distance[place]);
  }
  return adjusted;
}

/// The chance that `count` standard normal draws span at most `range`, by the trapezoid rule.
double range_probability(double range, double count) {
  constexpr int steps = 160;
  constexpr double step = 0.05;
  const auto below = [](double z) { return std::erfc(-z / std::numbers::sqrt2) / 2; };
  double sum = 0;
  for (int place = -steps; place <= steps; ++place) {
    const double largest = place * step;
    sum += std::exp(-largest * largest / 2) *
           std::pow(below(largest) - below(largest - range), count - 1);
  }
  return count * sum * step / std::sqrt(2 * std::numbers::pi);
}

}  // namespace

double quantile(std::span<const double> sorted, double share) {
  const double place = share * static_cast<double>(sorted.size() - 1);
  const auto below = static_cast<std::size_t>(place);
  return std::lerp(sorted[below], sorted[std::min(below + 1, sorted.size() - 1)],
                   place - std::floor(place));
}

bool same_figure(double one, double other) {
  const bool whole = one == std::floor(one) && other == std::floor(other);
  return one == other ||
         (!whole && std::abs(one - other) <= 1e-12 * std::min(std::abs(one), std::abs(other)));
}

std::span<const Statistic> statistics() {
  static const std::vector<Statistic> all{
      {"mean", "Mean", arithmetic_mean},
      {"geomean", "Geometric mean", geometric_mean},
      {"shifted-geomean", "Shifted geometric mean", geometric_mean, true},
      {"median", "Median",
       [](Values values) {
         std::ranges::sort(values);
         return Summary(Estimate{quantile(values, 0.5)});
       }},
      {"min", "Least", [](Values values) { return Summary(Estimate{values.front()}); }},
      {"max", "Greatest", [](Values values) { return Summary(Estimate{values.back()}); }},
      {"sum", "Total",
       [](Values values) { return Summary(Estimate{static_cast<double>(sum_of(values))}); }},
      {"interval", "Mean, with its 95% interval, of", mean_with_interval}};
  return all;
}

const Statistic& statistic_named(std::string_view name) {
  const std::span<const Statistic> all = statistics();
  return find_named(all, name, "statistic");
}

std::optional<Estimate> summarise(std::string_view statistic, std::vector<double> values,
                                  double shift) {
  if (values.empty()) return std::nullopt;
  std::swap(values.front(), *std::ranges::min_element(values));
  std::swap(values.back(), *std::ranges::max_element(values));
  const Statistic& named = statistic_named(statistic);
  if (!named.is_shifted) return named.of(values);
  const auto [least, greatest] = std::pair(values.front(), values.back());
  for (double& value : values) value += shift;
  const Summary shifted = named.of(values);
  return shifted ? Summary(Estimate{std::clamp(shifted->value - shift, least, greatest)}) : shifted;
}

double standard_deviation(std::span<const double> values) {
  if (values.size() < 2) return NAN;
  // Measured from the first, equal values give exactly zero.
  const auto count = static_cast<double>(values.size());
  double mean = 0;
  for (const double value : values) mean += (value - values[0]) / count;
  double squares = 0;
  for (const double value : values) squares += std::pow(value - values[0] - mean, 2);
  return std::sqrt(squares / (count - 1));
}

RankSumTest mann_whitney(std::span<const double> first, std::span<const double> second) {
  std::vector<Ranked> figures;
  for (const auto sample : {first, second}) {
    for (const double value : sample) figures.push_back({value});
  }
  const std::vector<double> ranks = Ranking(figures).ranks;
  const auto count = static_cast<double>(ranks.size());
  const auto own = static_cast<double>(first.size());
  const double pairs = own * (count - own);
  const double sum = std::reduce(ranks.begin(), ranks.begin() + std::ssize(first));
  RankSumTest test{.statistic = pairs - (sum - own * (own + 1) / 2)};
  test.effect_size = test.statistic / pairs;
  if (ranks.size() <= most_exact_ranks) {
    test.p_value = two_sided_rank_sum(ranks, first.size(), sum);
  } else if (const double spread = standard_deviation(ranks); spread > 0) {
    test.p_value =
        two_sided_normal((test.statistic - pairs / 2) / spread / std::sqrt(pairs / count));
  }
  return test;
}

std::vector<double> holm(const std::vector<double>& p_values) {
  std::vector<std::pair<double, std::size_t>> ascending;
  ascending.reserve(p_values.size());
  for (const double p_value : p_values) ascending.emplace_back(p_value, ascending.size());
  std::ranges::sort(ascending);
  std::vector<double> adjusted(p_values.size());
  double highest = 0;
  for (auto left = static_cast<double>(p_values.size()); const auto& [p_value, place] : ascending)
    adjusted[place] = highest = std::clamp(left-- * p_value, highest, 1.0);
  return adjusted;
}

SignedRankTest wilcoxon(std::span<const double> first, std::span<const double> second) {
  std::vector<Ranked> distances;
  std::vector<bool> first_is_higher;
  for (std::size_t pair = 0; pair < first.size(); ++pair) {
    if (same_figure(first[pair], second[pair])) continue;
    distances.push_back(distance_between(first[pair], second[pair]));
    first_is_higher.push_back(first[pair] > second[pair]);
  }
  if (distances.empty()) return {};
  const Ranking ranking(distances);
  double positive = 0;
  double negative = 0;
  for (std::size_t index = 0; index < distances.size(); ++index)
    (first_is_higher[index] ? positive : negative) += ranking.ranks[index];

  SignedRankTest test{.statistic = std::min(positive, negative),
                      .effect_size = (positive - negative) / (positive + negative)};
  if (distances.size() <= most_exact_differences) {
    test.p_value = two_sided_exact(ranking.ranks, test.statistic);
  } else {
    // Each rank takes either sign, so its square is its share of the variance, tied or not.
    const double variance =
        std::inner_product(ranking.ranks.begin(), ranking.ranks.end(), ranking.ranks.begin(), 0.0);
    test.p_value = two_sided_normal((positive - negative) / std::sqrt(variance));
  }
  return test;
}

double sign_test(std::int64_t wins, std::int64_t losses) {
  if (wins == losses) return 1;
  const auto [fewer, more] = std::minmax({static_cast<double>(wins), static_cast<double>(losses)});
  return std::min(1.0, 2 * boost::math::ibeta(more, fewer + 1, 0.5));
}

FriedmanTest friedman(std::span<const double> mean_ranks, std::size_t blocks,
                      double squared_deviations) {
  if (squared_deviations == 0)
    return {.adjusted_p_values = std::vector<double>(mean_ranks.size(), 1)};
  const auto k = static_cast<double>(mean_ranks.size());
  double spread = 0;
  for (const double rank : mean_ranks) spread += std::pow(rank - (k + 1) / 2, 2);
  // That of the difference of two mean ranks is twice this.
  const double variance = squared_deviations / std::pow(blocks, 2) / (k - 1);
  return {spread / variance, cdf(complement(boost::math::chi_squared(k - 1), spread / variance)),
          holm_against_best(mean_ranks, std::sqrt(2 * variance))};
}

double critical_difference(std::size_t treatments, std::size_t blocks) {
  const auto k = static_cast<double>(treatments);
  double low = 0;
  double high = 16;
  while (high - low > 1e-9) {
    const double range = std::midpoint(low, high);
    (range_probability(range, k) < 0.95 ? low : high) = range;
  }
  return high * std::sqrt(k * (k + 1) / (12 * static_cast<double>(blocks)));
}

}  // namespace fairgrid
