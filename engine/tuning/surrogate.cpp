#include "engine/tuning/surrogate.hpp"

#include <algorithm>
#include <array>

#include "algorithms/core/portable_math.hpp"

namespace fairgrid {
namespace {

constexpr int learning_steps = 8;
/// Of each logarithm about its prior.
constexpr double prior_variance = 3;

/// Four sums side by side, in an order that no compiler may change.
double dot_product(const double* one, const double* other, std::size_t count) {
  std::array<double, 4> sums{};
  std::size_t at = 0;
  for (; at + 4 <= count; at += 4) {
    sums[0] += one[at] * other[at];
    sums[1] += one[at + 1] * other[at + 1];
    sums[2] += one[at + 2] * other[at + 2];
    sums[3] += one[at + 3] * other[at + 3];
  }
  for (; at < count; ++at) sums[0] += one[at] * other[at];
  return sums[0] + sums[1] + (sums[2] + sums[3]);
}

/// Of a positive definite matrix, by way of its Cholesky factor and that one's inverse.
std::vector<double> inverse_of(std::vector<double> matrix, std::size_t size) {
  const auto row = [size](std::vector<double>& of, std::size_t index) { return &of[index * size]; };
  for (std::size_t down = 0; down < size; ++down) {
    for (std::size_t across = 0; across <= down; ++across) {
      double& cell = row(matrix, down)[across];
      cell -= dot_product(row(matrix, down), row(matrix, across), across);
      cell = across < down ? cell / row(matrix, across)[across] : std::sqrt(std::max(cell, 1e-12));
    }
  }
  std::vector<double> columns(matrix.size());
  for (std::size_t across = 0; across < size; ++across) {
    double* column = row(columns, across);
    for (std::size_t down = across; down < size; ++down) {
      const double sum = dot_product(row(matrix, down) + across, column + across, down - across);
      column[down] = ((down == across ? 1 : 0) - sum) / row(matrix, down)[down];
    }
  }
  for (std::size_t down = 0; down < size; ++down) {
    for (std::size_t across = 0; across <= down; ++across) {
      row(matrix, down)[across] = row(matrix, across)[down] =
          dot_product(row(columns, down) + down, row(columns, across) + down, size - down);
    }
  }
  return matrix;
}

}  // namespace

Surrogate::Surrogate(const std::vector<Dimension>& dimensions) {
  for (const Dimension& dimension : dimensions) {
    is_categorical_.push_back(dimension.kind == Dimension::Kind::categorical);
    priors_.push_back(portable_log(2.0 / static_cast<double>(dimensions.size())));
  }
  priors_.insert(priors_.end(), {0, -4, -2});
  logarithms_ = priors_;
}

double Surrogate::distance(std::size_t dimension, double one, double other) const {
  const double square = (one - other) * (one - other);
  // Where only one is active, the parameter that decides this has counted already.
  if (std::isnan(square)) return std::isnan(one) == std::isnan(other) ? 0 : 0.1;
  return is_categorical_[dimension] && square > 0 ? 0.4 : square;
}

/// The rational quadratic kernel, which needs no exponential function.
double Surrogate::likeness(const std::vector<double>& one, const std::vector<double>& other) const {
  double sum = 1;
  for (std::size_t dimension = 0; dimension < one.size(); ++dimension)
    sum += factors_[dimension] * distance(dimension, one[dimension], other[dimension]);
  return 1 / sum;
}

double Surrogate::noise_of(std::size_t observation) const {
  return factors_.back() / observations_[observation].runs;
}

void Surrogate::solve() {
  factors_.resize(logarithms_.size());
  std::ranges::transform(logarithms_, factors_.begin(), portable_exp);
  const std::size_t size = observations_.size();
  likenesses_.assign(size * size, 0);
  std::vector<double> covariance(size * size);
  std::vector<double> scores;
  for (std::size_t one = 0; one < size; ++one) {
    for (std::size_t other = 0; other <= one; ++other) {
      const std::size_t cell = one * size + other;
      likenesses_[cell] = likeness(observations_[one].places, observations_[other].places);
      covariance[cell] = signal() * likenesses_[cell];
    }
    covariance[one * size + one] += peculiarity() + noise_of(one);
    scores.push_back(observations_[one].score);
  }
  inverse_ = inverse_of(std::move(covariance), size);
  coefficients_.resize(size);
  for (std::size_t one = 0; one < size; ++one)
    coefficients_[one] = dot_product(&inverse_[one * size], scores.data(), size);
}

/// Of the logarithm of the marginal likelihood times the prior.
std::vector<double> Surrogate::gradient() const {
  const std::size_t size = observations_.size();
  const std::size_t dimensions = is_categorical_.size();
  std::vector<double> slopes(factors_.size());
  for (std::size_t one = 0; one < size; ++one) {
    const auto misfit = [&](std::size_t other) {
      return coefficients_[one] * coefficients_[other] - inverse_[one * size + other];
    };
    for (std::size_t other = 0; other < one; ++other) {
      const double alike = likenesses_[one * size + other];
      slopes[dimensions] += misfit(other) * alike;
      const double pull = misfit(other) * signal() * alike * alike;
      for (std::size_t dimension = 0; dimension < dimensions; ++dimension) {
        slopes[dimension] -= pull * distance(dimension, observations_[one].places[dimension],
                                             observations_[other].places[dimension]);
      }
    }
    slopes[dimensions] += misfit(one) / 2;
    slopes[dimensions + 1] += misfit(one) / 2;
    slopes[dimensions + 2] += misfit(one) / 2 / observations_[one].runs;
  }
  for (std::size_t index = 0; index < slopes.size(); ++index)
    slopes[index] =
        slopes[index] * factors_[index] - (logarithms_[index] - priors_[index]) / prior_variance;
  return slopes;
}

void Surrogate::fit(std::vector<Observation> observations) {
  observations_ = std::move(observations);
  const auto count = static_cast<double>(observations_.size());
  double squares = centre_ = 0;
  for (const Observation& each : observations_) centre_ += each.score / count;
  for (const Observation& each : observations_)
    squares += (each.score - centre_) * (each.score - centre_);
  spread_ = squares > 0 ? std::sqrt(squares / count) : 1;
  for (Observation& each : observations_) each.score = (each.score - centre_) / spread_;

  // Each step follows only the slope's sign, and shrinks when that turns (Riedmiller's Rprop).
  std::vector<double> steps(logarithms_.size());
  for (int learnt = 0; solve(), learnt < learning_steps; ++learnt) {
    const std::vector<double> slopes = gradient();
    for (std::size_t index = 0; index < steps.size(); ++index) {
      const double length =
          learnt == 0 ? 0.3
                      : std::abs(steps[index]) * (slopes[index] * steps[index] > 0 ? 1.2 : 0.5);
      steps[index] = std::copysign(length, slopes[index]);
      logarithms_[index] = std::clamp(logarithms_[index] + steps[index], -10.0, 6.0);
    }
  }
}

double Surrogate::hope_for(const std::vector<double>& places, double deviations,
                           double to_beat) const {
  const std::size_t size = observations_.size();
  std::vector<double> covariances(size);
  for (std::size_t other = 0; other < size; ++other)
    covariances[other] = signal() * likeness(places, observations_[other].places);
  const double mean =
      centre_ + spread_ * dot_product(covariances.data(), coefficients_.data(), size);
  if (deviations == 0 || mean - deviations * spread_ * std::sqrt(signal()) >= to_beat) return mean;
  double variance = signal();
  for (std::size_t one = 0; one < size; ++one) {
    const double* row = &inverse_[one * size];
    variance -= covariances[one] *
                (2 * dot_product(row, covariances.data(), one) + row[one] * covariances[one]);
  }
  return mean - deviations * spread_ * std::sqrt(std::max(variance, 0.0));
}

Surrogate::Belief Surrogate::belief_in(std::size_t observation) const {
  const double noise = noise_of(observation);
  const double variance =
      noise - noise * noise * inverse_[observation * (observations_.size() + 1)];
  return {
      centre_ + spread_ * (observations_[observation].score - noise * coefficients_[observation]),
      spread_ * std::sqrt(std::max(variance, 0.0))};
}

}  // namespace fairgrid
